// The entry `pochoir/cpu`: drawing with no WebGPU.
export type { Pixels } from '../scene/bitmap.js';
export { type CpuOptions, type RasterizerName, renderToPixels } from './render.js';
