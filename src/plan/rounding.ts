// Margins that keep the GPU and the CPU from deciding a borderline case differently.

/** Blend modes that jump at black, white or grey take anything this close for it, so that rounding cannot flip them. */
export const BLEND_NOISE = 2e-4;

/** An image that is not smoothed is read this far past a pixel's centre, in pixels, so that rounding cannot decide a tie. */
export const TIE_BIAS = 1 / 256;

/** Half of an 8-bit step, and a little more so that an exact half passes. */
export const HALF_STEP = 0.504;
