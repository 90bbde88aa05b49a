// The entry `pochoir/text`: fonts and labels.
export type { Caret } from './carets.js';
export { type Font, type FontOptions, loadFont } from './font.js';
export type { TextMetrics } from './layout.js';
export type { TextStyle } from './options.js';
export type { FontDescription } from './sfnt.js';
export { Text, type TextOptions } from './text.js';
