// Limits on the exact work for one pixel, which keep its time bounded. Both back ends sample a pixel that is past them.

/** Different pieces of edges. One that crosses the pixel's top side counts twice. */
export const MAX_LINES = 128;
/** Seamless draws with an edge in the pixel, together with the layers around them and the fills in those. */
export const MAX_ITEMS = 96;
export const MAX_SEAM_DEPTH = 16;
/** Slabs times lines and cells, for one outline. */
export const MAX_SLAB_STEPS = 16_384;
/** Cells times draws, for a seamless group. */
export const MAX_SEAM_STEPS = 1 << 20;
/** Pieces of one outline. With more, its plain sum stands. */
export const MAX_PIECES = 4096;

export const SAMPLES = 256;
export const SAMPLE_COLUMNS = 32;
/** From one column to the next, the samples move down by this many thirty-seconds of their spacing. */
export const SAMPLE_SHEAR = 13;
/** The ends of pieces are rounded to this part of a pixel. */
export const PIECE_ONE = 32_768;
