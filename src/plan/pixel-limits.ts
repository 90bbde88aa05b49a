// Limits on the work for one pixel, which keep every thread short and small. Both back ends sample a pixel that is past
// the first four.

/** Different pieces of edges. One that crosses the pixel's top side counts twice. */
export const MAX_LINES = 96;
/** Seamless draws with an edge in the pixel, together with the layers around them and the fills in those. */
export const MAX_ITEMS = 64;
export const MAX_SEAM_DEPTH = 16;
/** Loop turns for cutting one pixel into trapezoids. The slab that passes this may take the thread to about 2^15. */
export const MAX_TURNS = 24_576;
/** Pieces of one outline. With more, its plain sum stands. */
export const MAX_PIECES = 4096;
/** Once a sampled pixel's outlines have had this many pieces, the plain sums of those further down stand. */
export const MAX_SAMPLED_PIECES = 8192;
/** A sampled pixel takes deeper layers as absent. */
export const MAX_SAMPLED_DEPTH = 4;

/** On the GPU, each thread of a workgroup takes one column of samples, as two vectors. */
export const SAMPLE_COLUMNS = 64;
export const SAMPLE_ROWS = 8;
/** From one column to the next, the samples move down by this many 64ths of their spacing. It is near the golden section. */
export const SAMPLE_SHEAR = 25;
/** The ends of pieces are rounded to this part of a pixel. */
export const PIECE_ONE = 32_768;
