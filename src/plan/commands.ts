// A draw's command word: an operation in the low bits, then flags, a mode and a seam number. The shaders get these same
// values. Each bit has one meaning.

/** Paints over the current layer. */
export const FILL = 0;
/** Starts a transparent layer. */
export const BEGIN = 1;
/** Blends the layer into the one below, through its clip. */
export const END = 2;
/** Multiplies the layer below by this one. */
export const END_MASK = 3;
export const OP_BITS = 3;

/** Set only where the rule is still to be applied: a path whose overlaps have been removed needs none. */
export const EVEN_ODD = 1 << 2;
/** Where it covers a tile fully, it hides what is beneath. */
export const OPAQUE = 1 << 3;
/** The draw has an outline. Without one it covers its whole rectangle. */
export const OUTLINED = 1 << 4;
/** On BEGIN and END: the layer only clips, so it is not needed where the clip covers a tile fully. */
export const CLIP_ONLY = 1 << 5;
/** The paint is a gradient, an image or a filter's result. */
export const SHADED = 1 << 6;
/** On BEGIN: an earlier batch began the layer. */
export const REOPENED = 1 << 7;
/** The outline may overlap itself, and the GPU is to find its true area. */
export const TANGLED = 1 << 8;
/** On a record: its size is in pixels, and only its position follows the view. */
export const FIXED = 1 << 9;
/** On END: the layer clears what is beneath it even where it is empty. */
export const UNBOUNDED = 1 << 10;
/** The flat path keeps its overlaps, so its winding numbers may be any. */
export const OVERLAPS = 1 << 11;
/** It is a fill of a mosaic that overlaps no other, so its area is simply added. */
export const DISJOINT = 1 << 12;
/** The outline is a rounded box whose area cover finds by itself, with no stencil. */
export const ROUNDED = 1 << 13;
/** Where the blend mode of END, or the mask type of END_MASK, starts. A BEGIN with a mode starts from a copy of what is beneath. */
export const MODE_SHIFT = 14;
export const MODE_BITS = 31;
/** Where the number of the seamless group that the draw is in starts. It is 0 outside any. */
export const SEAM_SHIFT = 19;
export const MAX_SEAM = 0x1fff;
