// How far filters and shadows spread what they are given.

/** In deviations: how far a blur shows. */
export const VISIBLE_BLUR_REACH = 3;
/** In deviations: how far it may change pixels, on its coarse grid. */
export const BLUR_REACH = 4;
/** Pixels by which each primitive's rounding and interpolation may spread it. */
export const PIXEL_REACH = 3;
