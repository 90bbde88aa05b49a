import code from './flower.ts?raw';
import { find, loaded } from './shared/page.js';

find('#sample').textContent = code;
// The renderer gives the canvas its size with the first frame.
new MutationObserver(() => loaded()).observe(find('canvas'), { attributeFilter: ['width'] });
