import * as limits from '../frame/crowded.js';
import { PASSES } from '../frame/filter-pass.js';
import * as commands from '../frame/ops.js';
import { BLEND_NOISE, HALF_STEP, TIE_BIAS } from '../frame/rounding.js';
import { CONIC, FILTERED, IMAGE, RADIAL, REFLECT, REPEAT } from '../frame/shading.js';
import { ENDINGS, SMOOTH, STRETCH } from '../frame/sketch.js';
import { MAX_BOX_TILES, TILE, TILE_SHIFT } from '../frame/tiles.js';
import { CHUNK, CHUNK_FLOATS } from '../geometry/mesh.js';
import { MIX_MODES, OPERATORS } from '../scene/blend-modes.js';
import { TABLE_SIZE } from '../scene/filter.js';
import {
  BATCH,
  BIN_SHIFT,
  COLUMN_BITS,
  COUNTERS,
  DRAW,
  ENCODINGS,
  ENTRY,
  FILTER_IMAGE,
  FILTER_INPUT,
  FILTER_PASS,
  FIRST_SLOT,
  GROUPS,
  IMAGE_AXIS,
  type Layout,
  LIST_COUNT,
  LISTS,
  MARK,
  MAX_GROUPS,
  PAGE_TEXELS,
  PANE,
  PART,
  PIECE,
  PIECES,
  POINT,
  QUEUED_TILE,
  SHADING,
  SIZES,
  SLICE_PIXELS,
  SLOT_CELLS,
  SPAN,
  STOP_WORDS,
  struct,
  TILE_STATES,
  TRANSFERS,
  UNDERS,
  WORKGROUP,
  WORKLIST,
} from './layout.js';

/** The WGSL that declares the structs of layout.ts, and the constants that shaders share with the host. */
export function layoutWgsl(): string {
  const floats = (name: string, fields: string[]): Layout<string> =>
    struct(name, Object.fromEntries(fields.map((field) => [field, 'f32'])));
  const { PIECE_ONE, ...wholeLimits } = limits;
  const integers = {
    ...commands,
    ...wholeLimits,
    ...ENCODINGS,
    ...TRANSFERS,
    ...UNDERS,
    ...TILE_STATES,
    ...COLUMN_BITS,
    ...LISTS,
    ...PASSES,
    ...ENDINGS,
    ...{ RADIAL, CONIC, IMAGE, FILTERED, REPEAT, REFLECT, STOP_WORDS, PAGE_TEXELS, TABLE_SIZE },
    ...{ TILE, TILE_SHIFT, BIN_SHIFT, WORKGROUP, SLOT_CELLS, FIRST_SLOT, MAX_BOX_TILES, MAX_GROUPS, LIST_COUNT },
    NO_ENTRY: 0xffffffff,
    POINTS_PER_CHUNK_HEADER: CHUNK_FLOATS / 2,
    FIRST_OPERATOR: MIX_MODES.length,
  };
  const structs = [
    ...[BATCH, PANE, DRAW, POINT, SPAN, MARK, ENTRY, QUEUED_TILE, GROUPS, SIZES, PIECE, PIECES, WORKLIST, COUNTERS],
    ...[IMAGE_AXIS, FILTER_IMAGE, SHADING, FILTER_INPUT, FILTER_PASS, PART],
    ...[floats('Chunk', Object.keys(CHUNK)), floats('Stretch', STRETCH)],
  ];
  const operators = Object.values(OPERATORS).map(
    (factors, i) => `case ${MIX_MODES.length + i}u: { return vec4f(${factors}); }`,
  );
  return [
    ...structs.map(({ wgsl }) => wgsl),
    ...Object.entries(integers).map(([name, value]) => `const ${name} = ${value}u;`),
    'struct Tiles { counters: Counters, states: array<u32> }',
    // One pixel's area in the atlas's fixed point.
    'const ONE = 65536i;',
    ...Object.entries({ BLEND_NOISE, TIE_BIAS, HALF_STEP, PIECE_ONE, SLICE_PIXELS, SMOOTH }).map(
      ([name, value]) => `const ${name} = ${value}f;`,
    ),
    `fn factorsOf(mode: u32) -> vec4f { switch mode { ${operators.join(' ')} default: { return vec4f(); } } }\n`,
  ].join('\n');
}
