// A draw's command word: an operation in the low bits, then flags. The shaders get these same values.

/** Paints over the current layer. */
export const FILL = 0;
/** Paints under the current seamless run, into the part of each pixel that is still free. Runs go from the top shape down. */
export const SHARE = 1;
/** Paints the seamless run over the current layer. */
export const END_SHARE = 2;
/** Starts a transparent layer. */
export const BEGIN = 3;
/** Blends the layer into the one below, through its clip. */
export const END = 4;
/** Multiplies the layer below by this one. */
export const END_MASK = 5;
export const OP_BITS = 7;

/** Set only where the rule is still to be applied: an untangled outline needs none. */
export const EVEN_ODD = 1 << 3;
/** Where it covers a tile fully, it hides what is beneath. */
export const OPAQUE = 1 << 4;
/** The draw has an outline. Without one it covers its whole rectangle. */
export const OUTLINED = 1 << 5;
/** On BEGIN and END: the layer only clips, so it is not needed where the clip covers a tile fully. */
export const CLIP_ONLY = 1 << 6;
/** The paint is a gradient or an image. */
export const SHADED = 1 << 7;
/** Coverage is rounded to 0 or 1. */
export const CRISP = 1 << 8;
/** On BEGIN: an earlier batch began the layer. */
export const REOPENED = 1 << 9;
/** Where the blend mode of END, or the mask type of END_MASK, starts. */
export const MODE_SHIFT = 10;

/** By how much a command changes the number of open layers. */
export function depthChange(command: number): number {
  const op = command & OP_BITS;
  return op === BEGIN ? 1 : op === END || op === END_MASK ? -1 : 0;
}
