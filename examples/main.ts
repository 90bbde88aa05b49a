import code from './flower.ts?raw';
import { find, loaded } from './shared/page.js';

find('#sample').textContent = code;
await import('./flower.js');
await loaded();
