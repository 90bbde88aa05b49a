// Writes the host's structs and constants as WGSL, so that the two cannot differ.
import { MAX_BOX_TILES, TILE, TILE_SHIFT } from '../../base/tiles.js';
import { CORNER_INSET, CORNER_REACH, CORNER_STEP, CORNER_VARIANCE, MAX_SOFT_RADIUS } from '../../filter/box-blur.js';
import { TABLE_SIZE } from '../../filter/graph.js';
import { PASSES } from '../../filter/passes.js';
import { CHUNK, CHUNK_FLOATS } from '../../geometry/flat-path.js';
import * as commands from '../../plan/commands.js';
import * as limits from '../../plan/pixel-limits.js';
import { BLEND_NOISE, HALF_STEP, TIE_BIAS } from '../../plan/rounding.js';
import { BLURRED_BOX, CONIC, FILTERED, IMAGE, RADIAL, REFLECT, REPEAT, SOFT_BOX } from '../../plan/shading.js';
import { DASH_VECTORS, ENDINGS, GROUP_VECTORS, SEGMENT_GROUP, SMOOTH, SPARE_DASHES } from '../../prepare/encoding.js';
import { LAYER_MODES, MIX_MODES, OPERATORS } from '../../scene/blend-modes.js';
import * as layout from '../layout.js';

/** The WGSL that declares the structs of layout.ts, and the constants that shaders share with the host. */
export function layoutWgsl(): string {
  const floats = (name: string, fields: object): layout.Layout<string> =>
    layout.struct(name, Object.fromEntries(Object.keys(fields).map((field) => [field, 'f32'])));
  const { PIECE_ONE, ...wholeLimits } = limits;
  // The exports of layout.ts sort themselves: a struct has its WGSL, and any other object is a set of constants.
  const { SLICE_PIXELS, struct: _, ...shared } = layout;
  const structs = [floats('Chunk', CHUNK).wgsl, floats('SegmentGroup', SEGMENT_GROUP).wgsl];
  const integers: Record<string, number> = {
    ...commands,
    ...wholeLimits,
    ...PASSES,
    ...ENDINGS,
    ...{
      RADIAL,
      CONIC,
      IMAGE,
      FILTERED,
      BLURRED_BOX,
      SOFT_BOX,
      REPEAT,
      REFLECT,
      TABLE_SIZE,
      TILE,
      TILE_SHIFT,
      MAX_BOX_TILES,
      GROUP_VECTORS,
      DASH_VECTORS,
      SPARE_DASHES,
    },
    NO_ENTRY: 0xffffffff,
    VECTORS_PER_CHUNK: CHUNK_FLOATS / 4,
    FIRST_OPERATOR: MIX_MODES.length,
    LINEAR_NORMAL: LAYER_MODES.indexOf('linear-normal'),
  };
  for (const [name, value] of Object.entries(shared)) {
    if (typeof value === 'number') integers[name] = value;
    else if ('wgsl' in value) structs.push(value.wgsl);
    else Object.assign(integers, value);
  }
  const operators = Object.values(OPERATORS).map(
    (factors, i) => `case ${MIX_MODES.length + i}u: { return vec4f(${factors}); }`,
  );
  return [
    ...structs,
    ...Object.entries(integers).map(([name, value]) => `const ${name} = ${value}u;`),
    'struct Tiles { counters: Counters, states: array<u32> }',
    // One pixel's area in the coverage buffer's fixed point.
    'const ONE = 65536i;',
    ...Object.entries({
      BLEND_NOISE,
      TIE_BIAS,
      HALF_STEP,
      PIECE_ONE,
      SLICE_PIXELS,
      SMOOTH,
      CORNER_REACH,
      CORNER_INSET,
      CORNER_VARIANCE,
      MAX_SOFT_RADIUS,
      CORNER_STEP,
    }).map(([name, value]) => `const ${name} = ${value}f;`),
    'fn isSeamless(command: u32) -> bool { return (command >> SEAM_SHIFT) != 0u && (command & DISJOINT) == 0u; }',
    `fn factorsOf(mode: u32) -> vec4f { switch mode { ${operators.join(' ')} default: { return vec4f(); } } }\n`,
  ].join('\n');
}
