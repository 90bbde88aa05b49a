// Every struct and constant that the host and the shaders share is stated here, once.
import { TILE } from '../base/tiles.js';

export const BIN_SHIFT = 2;
/** The side of a bin, in tiles. Bins narrow down the draws that a tile looks at. */
export const BIN = 1 << BIN_SHIFT;
export const WORKGROUP = 64;
/** The most workgroups in one dimension of a dispatch. */
export const MAX_GROUPS = 65_535;
/** Enough threads to fill a GPU, for stages whose work only the GPU can count. Each goes on until all of it is done. */
export const MAX_LOOPING_THREADS = 256 * WORKGROUP;
/** A slot of the coverage buffer: a cell for each pixel of a tile, and a row of column totals. */
export const SLOT_CELLS = TILE * (TILE + 1);
/** A tile's state. An edge tile has its slot in the low bits. One that is not CROSSED only takes the sums from above it. */
export const TILE_STATES = { EMPTY: 0, SOLID: 1, EDGE: 2 ** 31, CROSSED: 2 ** 30, SLOT_BITS: 2 ** 30 - 1 };
/** The heads of the lists of pieces are laid out as cells are. In place of a total, a column has these bits for its first row. */
export const COLUMN_BITS = { ENTERS: 1, GOES_ON: 1 << 8, IS_TANGLED: 1 << 16 };
/** The worklists, in order. Each stage that solves pixels hands those with too many pieces on to a slower one. */
export const LISTS = {
  TANGLES: 0,
  CONFLICTS: 1,
  CROWDED_CONFLICTS: 2,
  SAMPLED_CONFLICTS: 3,
  BUSY_TANGLES: 4,
  CROWDED_TANGLES: 5,
  SAMPLED_TANGLES: 6,
} as const;
export const LIST_COUNT = 7;
/** Slot 0 is where an empty tile's state points, and stays zero. */
export const FIRST_SLOT = 1;
/** A chunk that is longer than this, in pixels, is shared among several threads. */
export const SLICE_PIXELS = 384;
/** The side of a page of the image atlas, and that of the texels inside its border. */
export const PAGE_SIDE = 128;
export const PAGE_TEXELS = PAGE_SIDE - 2;

/** How a finished pixel is stored: in 8 bits a channel, or WIDE, premultiplied in 16. */
export const ENCODINGS = { PREMULTIPLIED: 0, PREMULTIPLIED_BGRA: 1, STRAIGHT: 2, WIDE: 3 } as const;
/** What present gives an sRGB target: values that encode to the picture's own bytes, or ones that blend in linear light. */
export const TRANSFERS = { AS_IS: 0, SAME_BYTES: 1, LINEAR_BLEND: 2 } as const;
export const UNDERS = { NOTHING_UNDER: 0, RGBA_UNDER: 1, BGRA_UNDER: 2 } as const;

type Scalar = 'f32' | 'u32' | 'i32' | 'atomic<u32>';

/** A struct of four-byte fields and of other such structs. `at` gives each field's word. */
export interface Layout<Field extends string> {
  readonly name: string;
  readonly at: Readonly<Record<Field, number>>;
  readonly words: number;
  readonly wgsl: string;
}

export function struct<Field extends string>(
  name: string,
  fields: Record<Field, Scalar | Layout<string>>,
  rest = '',
): Layout<Field> {
  const at = {} as Record<Field, number>;
  const members: string[] = [];
  let words = 0;
  for (const [field, type] of Object.entries(fields) as [Field, Scalar | Layout<string>][]) {
    at[field] = words;
    words += typeof type === 'string' ? 1 : type.words;
    members.push(`${field}: ${typeof type === 'string' ? type : type.name}`);
  }
  return { name, at, words, wgsl: `struct ${name} { ${members.join(', ')}, ${rest} }` };
}

function all<Field extends string>(type: Scalar, ...fields: Field[]): Record<Field, Scalar> {
  return Object.fromEntries(fields.map((field) => [field, type])) as Record<Field, Scalar>;
}

const MATRIX = /* @__PURE__ */ all('f32', 'a', 'b', 'c', 'd', 'e', 'f');
// A premultiplied colour, 16 bits a channel. A SHADED draw has only an alpha, and its shading's index in `redGreen`.
const COLOR = /* @__PURE__ */ all('u32', 'redGreen', 'blueAlpha');
const PAINT = { command: 'u32', ...COLOR } as const;

export const BATCH = /* @__PURE__ */ struct('Batch', {
  // The background.
  ...COLOR,
  // The batch's corner within its picture, and the pixels in a row of that.
  ...all('u32', 'x', 'y', 'stride'),
  // How the picture's pixels are stored, and whether tiles with edges are tinted.
  ...all('u32', 'encoding', 'showsTiles'),
  ...all('u32', 'tileColumns', 'binColumns', 'binCount', 'maskWords', 'binWords'),
  // The masks have a line for each column of tiles, and then these. A line has a bit for each draw, from a word's highest bit down.
  ...all('u32', 'tileRowLine', 'binColumnLine', 'binRowLine'),
  ...all('u32', 'rangeCount', 'drawCount', 'sliceCount', 'columnCount', 'sideCount'),
  // The first stride of a binary search among the draws.
  searchStep: 'u32',
  // It starts from the pixels that the batch before left, and leaves its own for the next.
  ...all('u32', 'resumes', 'suspends', 'planesPerTile'),
  // The tiles in which a ROUNDED draw has an edge go to the second half of the queue.
  sortsBoxes: 'u32',
});

/** A picture's pixels within the target. */
export const PANE = /* @__PURE__ */ struct(
  'Pane',
  /* @__PURE__ */ all('u32', 'x', 'y', 'width', 'height', 'targetWidth', 'targetHeight', 'stride'),
);

/** What a draw's `geometryStart` leads to. The first and the last are stored, and the others come with each batch. */
export const GEOMETRY_KINDS = { FLAT: 0, ENCODED_FILL: 1, ENCODED_STROKE: 2, RETAINED_STROKE: 3 } as const;

/** A rounded box about the origin of a flat path's stored points. Its radius is 0 where there is none. */
export const ROUNDED_SIZE = /* @__PURE__ */ struct(
  'RoundedSize',
  /* @__PURE__ */ all('f32', 'halfWidth', 'halfHeight', 'radius'),
);

export const DRAW = /* @__PURE__ */ struct('Draw', {
  // From stored points to the pixels of its space, and the corner of its rectangle of tiles there.
  ...MATRIX,
  ...all('f32', 'cornerX', 'cornerY'),
  // That rectangle within the batch, as two pairs of 16 bits.
  ...all('u32', 'origin', 'size'),
  // Its first tile state and list entry. An END reads the states of its BEGIN, from `firstState`.
  ...all('u32', 'firstTile', 'firstState'),
  // Where its chunks or its segment groups start, in vectors of four f32.
  ...all('u32', 'geometryKind', 'geometryStart'),
  // Its threads in mark and stencil, if it is flat: 2^sliceShift for each chunk.
  ...all('u32', 'firstSlice', 'sliceCount', 'sliceShift'),
  // Its first thread in resolve.
  firstColumn: 'u32',
  // Its threads in expand, if it is encoded.
  ...all('u32', 'firstSide', 'sideCount'),
  rounded: ROUNDED_SIZE,
  ...PAINT,
});

/** A point as the sum of two f32 for each coordinate. */
export const POINT = /* @__PURE__ */ struct('Point', /* @__PURE__ */ all('f32', 'x', 'y', 'xLow', 'yLow'));

/** What the host uploads for each draw of a display list. A draw that the host has placed is a range of no records. */
export const RANGE = /* @__PURE__ */ struct('RecordRange', {
  ...all('u32', 'firstDraw', 'drawCount', 'firstRecord', 'recordCount'),
  // The point of the records' group that falls on the origin of the pixels.
  zero: POINT,
  pixelRatio: 'f32',
  // Its rounded boxes take the closed form.
  closesBoxes: 'u32',
  draw: DRAW,
});

/**
 * The GPU's copy of a shape record. Its matrix goes from stored points, and its box lies about its origin and offset. Ink
 * may `reach` some CSS pixels further. A flat path has slices, a retained one has sides, and a hidden one has neither.
 */
export const SHAPE_RECORD = /* @__PURE__ */ struct('ShapeRecord', {
  ...all('f32', 'a', 'b', 'c', 'd'),
  ...all('f32', 'halfWidth', 'halfHeight', 'offsetX', 'offsetY', 'reach'),
  ...all('u32', 'geometryStart', 'sliceCount', 'sideCount'),
  rounded: ROUNDED_SIZE,
  ...PAINT,
});

/** A ROUNDED draw in pixels, with its centre measured from the corner of one tile. */
export const TILE_BOX = /* @__PURE__ */ struct('TileBox', { ...all('f32', 'x', 'y'), size: ROUNDED_SIZE });

/** One draw in one screen tile's list, and its neighbours there. */
export const ENTRY = /* @__PURE__ */ struct('Entry', {
  ...all('u32', 'state', 'above', 'below'),
  ...PAINT,
  box: TILE_BOX,
});

/** A screen tile for cover: its column and row, its lowest entry, its first plane, and the colour beneath it all. */
export const QUEUED_TILE = /* @__PURE__ */ struct('QueuedTile', {
  ...all('u32', 'isQueued', 'position', 'lowest', 'plane', 'seamEdges'),
  ...COLOR,
});

export const GROUPS = /* @__PURE__ */ struct('Groups', { x: 'atomic<u32>', y: 'u32', z: 'u32' });
/** The dispatches that the GPU sizes itself, and the lengths of cover's two queues. */
export const SIZES = /* @__PURE__ */ struct('Sizes', {
  cover: GROUPS,
  boxCover: GROUPS,
  crowdedConflicts: GROUPS,
  sampledConflicts: GROUPS,
  crowdedTangles: GROUPS,
  sampledTangles: GROUPS,
  tiles: 'atomic<u32>',
  boxTiles: 'atomic<u32>',
});

/** The part of an edge in one pixel, as two pairs of 16 bits. Solving makes a pixel's first its cell and its correction. */
export const PIECE = /* @__PURE__ */ struct('Piece', /* @__PURE__ */ all('u32', 'start', 'end', 'next'));
/** Item 0 is not used, so that 0 can end a list. */
export const PIECES = /* @__PURE__ */ struct('Pieces', { count: 'atomic<u32>' }, 'items: array<Piece>');
/** Pixels to solve. A tangle is a cell with its command, and a conflict the highest entry of a tile with a pixel. */
// There is one more count than there are lists, so that the items start on eight bytes.
export const WORKLIST = { words: 8, wgsl: 'struct Worklist { counts: array<atomic<u32>, 8>, items: array<vec2u> }' };

export const IMAGE_AXIS = /* @__PURE__ */ struct('ImageAxis', {
  ...all('u32', 'texels', 'repeats', 'fadesLow', 'fadesHigh', 'firstPage', 'pageCount'),
  ...all('f32', 'footprint', 'pixels'),
});

/** Its texels lie in rows of `stride` from `first`. */
export const FILTER_IMAGE = /* @__PURE__ */ struct('FilterImage', {
  ...all('i32', 'x', 'y'),
  ...all('u32', 'width', 'height', 'first', 'stride'),
});

export const BOX_BLUR = /* @__PURE__ */ struct('BoxBlur', {
  // In deviations.
  ...all('f32', 'halfWidth', 'halfHeight', 'radius'),
  // Its clip in pixels, and its straight colour.
  ...all('f32', 'left', 'top', 'right', 'bottom', 'red', 'green', 'blue'),
});

export const SHADING = /* @__PURE__ */ struct('Shading', {
  ...MATRIX,
  ...all('f32', 'shiftX', 'shiftY'),
  // `table` is where its stops or its pages start.
  ...all('u32', 'kind', 'table', 'spread', 'lastStop'),
  ...all('f32', 'centerX', 'centerY', 'radius', 'growth', 'curvature'),
  x: IMAGE_AXIS,
  y: IMAGE_AXIS,
  image: FILTER_IMAGE,
  blur: BOX_BLUR,
});

/** A stop is its offset and then its straight colour. */
export const STOP_WORDS = 5;

export const FILTER_INPUT = /* @__PURE__ */ struct('FilterInput', {
  image: FILTER_IMAGE,
  ...all('f32', 'texelX', 'texelY', 'shiftX', 'shiftY', 'left', 'top', 'right', 'bottom', 'r', 'g', 'b', 'a'),
  ...all('u32', 'isTinted', 'isLinear'),
});

export const FILTER_PASS = /* @__PURE__ */ struct('FilterPass', {
  ...all('u32', 'kind', 'isLinear', 'firstTile', 'firstValue', 'valueCount'),
  ...all('f32', 'texelX', 'texelY'),
  output: FILTER_IMAGE,
  source: FILTER_INPUT,
  backdrop: FILTER_INPUT,
});

/** A rectangle of one level of a texture, and where it goes. */
export const PART = /* @__PURE__ */ struct('Part', {
  ...all('i32', 'fromX', 'fromY'),
  ...all('u32', 'toX', 'toY', 'width', 'height', 'levelWidth', 'levelHeight', 'repeatsX', 'repeatsY', 'isSrgb'),
});

/** Stands before the tile states. All but the first three are counted only on request. */
export const COUNTERS = /* @__PURE__ */ struct(
  'Counters',
  /* @__PURE__ */ all('atomic<u32>', 'edgeTiles', 'planes', 'points', 'pairs', 'listed', 'longestWalk', 'longestList'),
);
