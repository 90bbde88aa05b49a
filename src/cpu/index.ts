// The entry `pochoir/cpu`: drawing with no WebGPU.
export type { Pixels } from '../scene/bitmap.js';
export type { RasterizerName } from './names.js';
export { type CpuOptions, renderToPixels } from './render.js';
