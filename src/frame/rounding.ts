// Margins that keep the GPU and the CPU from deciding a borderline case differently.

/** Blend modes that jump at black, white or grey take anything this close for it, so that rounding cannot flip them. */
export const BLEND_NOISE = 2e-4;

/** Just under a half, so that rounding cannot decide a pixel that an edge halves. */
export const CRISP_THRESHOLD = 0.499;

/** Half of an 8-bit step, and a little more so that an exact half passes. */
export const HALF_STEP = 0.504;
