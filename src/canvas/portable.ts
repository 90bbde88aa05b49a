// The entry `pochoir/canvas`: a 2D context that draws into a scene. A browser has its fonts at hand, so nothing here waits.
export { Canvas, createCanvas } from './canvas.js';
export { DOMMatrix } from './dom-matrix.js';
export { getContext } from './element.js';
export { type RegisterFontOptions, registerFont } from './fonts.js';
export { ImageData } from './image-data.js';
export { loadImage } from './load-image.js';
export { Path2D } from './path-2d.js';
export type { CanvasImage, Context2D, Image } from './types.js';
