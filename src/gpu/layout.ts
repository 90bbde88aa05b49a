// Every struct and constant that the host and the shaders share is stated here, once.
import { CHUNK, CHUNK_FLOATS } from '../frame/mesh.js';
import {
  BEGIN,
  CLIP_ONLY,
  CRISP,
  END,
  END_MASK,
  END_SHARE,
  EVEN_ODD,
  FILL,
  MODE_SHIFT,
  OP_BITS,
  OPAQUE,
  OUTLINED,
  REOPENED,
  SHADED,
  SHARE,
} from '../frame/ops.js';
import { BLEND_NOISE, CRISP_THRESHOLD, HALF_STEP } from '../frame/rounding.js';
import { CLEAR, CONIC, IMAGE, RADIAL, REFLECT, REPEAT } from '../frame/shading.js';

export const TILE_SHIFT = 3;
/** The side of a tile, in pixels. */
export const TILE = 1 << TILE_SHIFT;
export const BIN_SHIFT = 2;
/** The side of a bin, in tiles. Bins narrow down the draws that a tile looks at. */
export const BIN = 1 << BIN_SHIFT;
export const WORKGROUP = 64;
/** A slot of the coverage atlas: a cell for each pixel of a tile, and a row of column totals. */
export const SLOT_CELLS = TILE * (TILE + 1);
/** A tile's state. An edge tile has its slot in the low bits. */
const TILE_STATES = { EMPTY: 0, SOLID: 1, EDGE: 2 ** 31 };
/** Slot 0 is where an empty tile's state points, and stays zero. */
export const FIRST_SLOT = 1;
/** A chunk whose box spans no more tiles than this marks them all, without visiting its segments. */
export const MAX_BOX_TILES = 6;

/** How a finished pixel is stored: in 8 bits a channel, or WIDE, premultiplied in 16. */
export const ENCODINGS = { PREMULTIPLIED: 0, PREMULTIPLIED_BGRA: 1, STRAIGHT: 2, WIDE: 3 } as const;
/** What present gives an sRGB target: values that encode to the picture's own bytes, or ones that blend in linear light. */
export const TRANSFERS = { AS_IS: 0, SAME_BYTES: 1, LINEAR_BLEND: 2 } as const;
export const UNDERS = { NOTHING_UNDER: 0, RGBA_UNDER: 1, BGRA_UNDER: 2 } as const;

type Scalar = 'f32' | 'u32' | 'atomic<u32>';

/** A struct of four-byte fields. `at` gives each field's word. */
export interface Layout<Field extends string> {
  readonly at: Readonly<Record<Field, number>>;
  readonly words: number;
  readonly wgsl: string;
}

function struct<Field extends string>(name: string, fields: Record<Field, Scalar>, rest = ''): Layout<Field> {
  const entries = Object.entries(fields);
  return {
    at: Object.fromEntries(entries.map(([field], word) => [field, word])) as Record<Field, number>,
    words: entries.length,
    wgsl: `struct ${name} { ${entries.map(([field, type]) => `${field}: ${type}`).join(', ')}, ${rest} }`,
  };
}

const MATRIX = { a: 'f32', b: 'f32', c: 'f32', d: 'f32', e: 'f32', f: 'f32' } as const;

export const BATCH = struct('Batch', {
  // The background.
  red: 'f32',
  green: 'f32',
  blue: 'f32',
  alpha: 'f32',
  // The batch's pixels within the target.
  x: 'u32',
  y: 'u32',
  width: 'u32',
  height: 'u32',
  targetWidth: 'u32',
  targetHeight: 'u32',
  // Pixels in a row of the picture.
  stride: 'u32',
  binColumns: 'u32',
  binCount: 'u32',
  maskWords: 'u32',
  spanCount: 'u32',
  tileColumns: 'u32',
  tileRows: 'u32',
  drawCount: 'u32',
  jobCount: 'u32',
  columnCount: 'u32',
  // The first stride of a binary search among the draws.
  searchStep: 'u32',
  // See Handover.
  resumes: 'u32',
  resumesRun: 'u32',
  carriedPlanes: 'u32',
  suspends: 'u32',
});

// A premultiplied colour, 16 bits a channel. A SHADED draw has only an alpha, and its shading's index in `redGreen`.
const PAINT = { command: 'u32', redGreen: 'u32', blueAlpha: 'u32' } as const;

export const DRAW = struct('Draw', {
  // From mesh points to pixels from the corner of the draw's rectangle of tiles.
  ...MATRIX,
  // That rectangle, as two pairs of 16 bits.
  origin: 'u32',
  size: 'u32',
  // Its first tile state and list entry. An END reads the states of its BEGIN, from `firstState`.
  firstTile: 'u32',
  firstState: 'u32',
  // Its first chunk, its threads in mark and stencil, and its first thread in resolve.
  mesh: 'u32',
  firstJob: 'u32',
  jobCount: 'u32',
  firstColumn: 'u32',
  ...PAINT,
});

/** What the host uploads for each draw of a plan: these fields, then a Draw. For a cluster, its `mesh` is the first member. */
export const SPAN = struct('Span', { firstDraw: 'u32', memberCount: 'u32' }, 'draw: Draw');

/** One fill of a cluster. It starts with the cluster's `placements`. */
export const MEMBER = struct('Member', {
  ...MATRIX,
  halfWidth: 'f32',
  halfHeight: 'f32',
  mesh: 'u32',
  jobCount: 'u32',
  ...PAINT,
});

/** One draw in one screen tile's list, and the entry above it. */
export const ENTRY = struct('Entry', { state: 'u32', above: 'u32', ...PAINT });

/** A screen tile for cover: its column and row, its lowest entry, and the colour beneath them. */
export const QUEUED_TILE = struct('QueuedTile', {
  isQueued: 'u32',
  position: 'u32',
  lowest: 'u32',
  redGreen: 'u32',
  blueAlpha: 'u32',
});

/** Cover's indirect dispatch, and the length of its queue. */
export const COVER_SIZE = struct('CoverSize', { x: 'atomic<u32>', y: 'u32', z: 'u32', tiles: 'atomic<u32>' });

export const SHADING = struct('Shading', {
  ...MATRIX,
  kind: 'u32',
  spreadX: 'u32',
  spreadY: 'u32',
  firstStop: 'u32',
  lastStop: 'u32',
  centerX: 'f32',
  centerY: 'f32',
  radius: 'f32',
  growth: 'f32',
  curvature: 'f32',
  fineTexel: 'u32',
  fineWidth: 'u32',
  fineHeight: 'u32',
  coarseTexel: 'u32',
  coarseWidth: 'u32',
  coarseHeight: 'u32',
  coarseWeight: 'f32',
  nearest: 'u32',
  pixelsX: 'f32',
  pixelsY: 'f32',
});

export const STOP = struct('Stop', { r: 'f32', g: 'f32', b: 'f32', a: 'f32', offset: 'f32' });

/** Stands before the tile states. All but `edgeTiles` are counted only on request. */
export const COUNTERS = struct('Counters', {
  edgeTiles: 'atomic<u32>',
  pairs: 'atomic<u32>',
  atomics: 'atomic<u32>',
  listed: 'atomic<u32>',
});

export const MIP_STEP = struct('MipStep', {
  firstTexel: 'u32',
  width: 'u32',
  height: 'u32',
  fromTexel: 'u32',
  fromWidth: 'u32',
  fromHeight: 'u32',
  isSrgb: 'u32',
});

/** The WGSL that declares all of the above. */
export function layoutWgsl(): string {
  const chunk = struct('Chunk', Object.fromEntries(Object.keys(CHUNK).map((field) => [field, 'f32' as const])));
  const integers = {
    BEGIN,
    CLIP_ONLY,
    CRISP,
    END,
    END_MASK,
    END_SHARE,
    EVEN_ODD,
    FILL,
    MODE_SHIFT,
    OP_BITS,
    OPAQUE,
    OUTLINED,
    REOPENED,
    SHADED,
    SHARE,
    ...ENCODINGS,
    ...TRANSFERS,
    ...UNDERS,
    RADIAL,
    CONIC,
    IMAGE,
    REPEAT,
    REFLECT,
    CLEAR,
    TILE,
    TILE_SHIFT,
    BIN,
    BIN_SHIFT,
    WORKGROUP,
    SLOT_CELLS,
    FIRST_SLOT,
    MAX_BOX_TILES,
    ...TILE_STATES,
    NO_ENTRY: 0xffffffff,
    POINTS_PER_CHUNK_HEADER: CHUNK_FLOATS / 2,
  };
  return [
    ...[BATCH, DRAW, SPAN, MEMBER, ENTRY, QUEUED_TILE, COVER_SIZE, SHADING, STOP, COUNTERS, MIP_STEP, chunk].map(
      ({ wgsl }) => wgsl,
    ),
    ...Object.entries(integers).map(([name, value]) => `const ${name} = ${value}u;`),
    'struct Tiles { counters: Counters, states: array<u32> }',
    // One pixel's area in the atlas's fixed point.
    'const ONE = 65536i;',
    ...Object.entries({ BLEND_NOISE, CRISP_THRESHOLD, HALF_STEP }).map(([name, value]) => `const ${name} = ${value};`),
  ].join('\n');
}
