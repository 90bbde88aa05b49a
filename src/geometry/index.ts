// The entry `pochoir/geometry`: boolean operations, strokes as paths, the kernel and the line clippers.
export type { Rect } from '../base/rect.js';
export { clipLineLB, clipLineLSA, clipLineMSF, clipLineMSF1, clipLineSF } from './clip-line.js';
export { type ClipOutput, clipSegment } from './clip-segment.js';
export { type CombineOptions, combine, type Operation, type OutlineOptions, outlineStroke } from './combine.js';
export { rectAreaBelow } from './kernel.js';
