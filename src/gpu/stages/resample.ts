// Resample has a thread for each texel that it writes. The resampler in ../memory dispatches it, outside any batch.
import color from '../../../shaders/color.wgsl?raw';
import resample from '../../../shaders/resample.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';

export const RESAMPLE: Stage = { name: 'resample', wgsl: [color, resample] };
