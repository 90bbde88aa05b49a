// The names of blend modes and mask types. Their order gives the numbers that both back ends use.

export const MIX_MODES = [
  'normal',
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
] as const;

/** What each Porter-Duff operator keeps of the source and of the backdrop: `[a, b]` is a + b times the other's alpha. */
export const OPERATORS = {
  'source-over': [1, 0, 1, -1],
  'source-in': [0, 1, 0, 0],
  'source-out': [1, -1, 0, 0],
  'source-atop': [0, 1, 1, -1],
  'destination-over': [1, -1, 1, 0],
  'destination-in': [0, 0, 0, 1],
  'destination-out': [0, 0, 1, -1],
  'destination-atop': [1, -1, 0, 1],
  xor: [1, -1, 1, -1],
  copy: [1, 0, 0, 0],
  lighter: [1, 0, 1, 0],
} as const;

/** A value of CSS's `mix-blend-mode`, or of Canvas2D's `globalCompositeOperation`. */
export type BlendMode = (typeof MIX_MODES)[number] | keyof typeof OPERATORS;
export const BLEND_MODES: readonly BlendMode[] = [...MIX_MODES, ...(Object.keys(OPERATORS) as BlendMode[])];

/** @internal How a layer is blended. Only a filter's closed form uses the last, which is `'normal'` in linear light. */
export type LayerMode = BlendMode | 'linear-normal';
/** @internal */
export const LAYER_MODES: readonly LayerMode[] = [...BLEND_MODES, 'linear-normal'];

/** @internal Whether a mode clears the backdrop where the source is transparent. */
export function isUnbounded(mode: LayerMode): boolean {
  return mode in OPERATORS && OPERATORS[mode as keyof typeof OPERATORS][2] === 0;
}

export const MASK_TYPES = ['alpha', 'luminance', 'linear-luminance'] as const;
/** What a mask is read for. `'linear-luminance'` converts its colours to linear light first. */
export type MaskType = (typeof MASK_TYPES)[number];
