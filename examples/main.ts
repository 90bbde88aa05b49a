import code from './flower.ts?raw';
import { find } from './shared/page.js';

find('#sample').textContent = code;
