// The tiles of 8 x 8 pixels that a frame is drawn in, and bounds on how many of them an outline touches.
import { areaOf, type Rect } from './rect.js';

export const TILE_SHIFT = 3;
/** The side of a tile, in pixels. */
export const TILE = 1 << TILE_SHIFT;
/** In pixels. It outweighs the GPU's rounding, so that the host counts every tile that the GPU does. */
export const MARGIN = 1 / 16;
/** A chunk whose box spans no more tiles than this marks them all, without visiting its segments. */
export const MAX_BOX_TILES = 6;

/** A bound on the tiles that chunks of this total length, in pixels, mark. */
export function tilesMarked(chunks: number, length: number): number {
  // A curve marks at most three more tiles each time it advances a tile's side, less the stages' margin on both sides.
  return MAX_BOX_TILES * chunks + Math.ceil((3.02 / TILE) * length);
}

/** A bound on the pieces that pixels cut segments of this total length into. */
export function piecesCut(segments: number, length: number): number {
  return 3 * segments + Math.ceil(1.42 * length);
}

/** The whole tiles around a box. */
export function toTiles({ xMin, yMin, xMax, yMax }: Rect): Rect {
  return {
    xMin: Math.floor(xMin / TILE) * TILE,
    yMin: Math.floor(yMin / TILE) * TILE,
    xMax: Math.ceil(xMax / TILE) * TILE,
    yMax: Math.ceil(yMax / TILE) * TILE,
  };
}

export function tilesIn(window: Rect): number {
  return areaOf(toTiles(window)) / (TILE * TILE);
}

/** One thread walks a tile's whole list, so a batch ends once a list may be this long. */
const MAX_LIST_LENGTH = 1024;

/** Counts the draws that are centred on each tile of a window, and those that cover much of it. */
export class ListLengths {
  private counts: Uint16Array | undefined;
  private readonly columns: number;
  private readonly tiles: number;
  private readonly firstTile: number;
  private draws = 0;
  private covered = 0;

  constructor(window: Rect) {
    this.columns = Math.ceil((window.xMax - window.xMin) / TILE) | 0;
    this.firstTile = (window.yMin >> TILE_SHIFT) * this.columns + (window.xMin >> TILE_SHIFT);
    this.tiles = this.columns * Math.ceil((window.yMax - window.yMin) / TILE);
  }

  /** Notes some draws about one tile, of `tiles` in all. Returns true, and starts afresh, if a list is too long. */
  add(column: number, row: number, tiles: number, draws = 1): boolean {
    this.covered += tiles;
    // A small scene is spared the counts.
    this.draws += draws;
    if (this.draws < MAX_LIST_LENGTH) return false;
    this.counts ??= new Uint16Array(this.tiles);
    const at = row * this.columns + column - this.firstTile;
    this.counts[at] += draws;
    if (!(this.counts[at] > MAX_LIST_LENGTH) && this.covered <= MAX_LIST_LENGTH * this.tiles) return false;
    this.counts.fill(0);
    this.covered = 0;
    return true;
  }
}
