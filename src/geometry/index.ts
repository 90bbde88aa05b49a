export { clipLineLB, clipLineLSA, clipLineMSF, clipLineMSF1, clipLineSF } from './clip-line.js';
export { type ClipOutput, clipSegment } from './clip-segment.js';
export { rectAreaBelow } from './kernel.js';
export type { Rect } from './rect.js';
