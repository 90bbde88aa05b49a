// The entry `pochoir/text`: fonts and labels.
export type { Affinity, Caret, TextPosition } from './carets.js';
export type { Font } from './font.js';
export type { TextMetrics } from './layout.js';
export { type FontOptions, loadFont, systemFont } from './load-font.js';
export type { FontTraits } from './matching.js';
export type { TextStyle } from './options.js';
export type { FontDescription } from './sfnt.js';
export type { TextSpan } from './spans.js';
export { Text, type TextOptions } from './text.js';
