import { find } from './shared/page.js';
import './flower.js';
import code from './flower.ts?raw';

find('#sample').textContent = code;
