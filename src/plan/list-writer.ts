// Appends draws to a display list, and keeps count of the layers and the seamless groups that are open.
import { emptyRect, includeRect } from '../base/rect.js';
import { ListLengths, TILE_SHIFT } from '../base/tiles.js';
import { MAX_SEAM } from './commands.js';
import type { DisplayList } from './display-list.js';
import type { Draw } from './draw.js';
import type { DrawState } from './draw-state.js';

export class ListWriter {
  readonly lengths: ListLengths;
  private depth = 0;
  private seams = 0;
  /** Where the outermost open seamless group starts among the draws. */
  private seamStart = Infinity;

  constructor(private readonly list: DisplayList) {
    this.lengths = new ListLengths(list.window);
  }

  add(draw: Draw): void {
    draw.isWithinSeam = this.list.draws.length > this.seamStart;
    this.list.draws.push(draw);
  }

  /** Adds a draw, and ends the batch there if some tile's list has grown long. */
  addCounted(draw: Draw): void {
    const { xMin, yMin, xMax, yMax } = draw.box;
    const column = (xMin + xMax + 2 * draw.shift.x) >> (TILE_SHIFT + 1);
    const row = (yMin + yMax + 2 * draw.shift.y) >> (TILE_SHIFT + 1);
    draw.endsBatch = this.lengths.add(column, row, ((xMax - xMin) * (yMax - yMin)) >> (2 * TILE_SHIFT));
    this.add(draw);
  }

  /** Returns the index of the first draw inside the layer. */
  open(begin: Draw): number {
    this.list.maxDepth = Math.max(this.list.maxDepth, ++this.depth);
    this.add(begin);
    return this.list.draws.length;
  }

  /** Shrinks the open layer whose content starts at `first` to that content. With none, it takes the layer back and returns false. */
  fit(first: number): boolean {
    const { draws } = this.list;
    if (draws.length === first) {
      draws.pop();
      this.depth--;
      return false;
    }
    const box = emptyRect();
    for (let i = first; i < draws.length; i++) includeRect(box, draws[i].box);
    draws[first - 1].box = box;
    return true;
  }

  close(end: Draw): void {
    this.depth--;
    this.add(end);
  }

  /** Calls `add` with a state that is in a seamless group, if `isSeamless` starts one. */
  inSeam(isSeamless: boolean, state: DrawState, add: (state: DrawState) => void): void {
    if (!isSeamless || state.seam !== 0) {
      add(state);
      return;
    }
    const { seamStart, list } = this;
    this.seamStart = Math.min(seamStart, list.draws.length);
    list.hasSeams = true;
    add({ ...state, seam: (this.seams++ % MAX_SEAM) + 1 });
    this.seamStart = seamStart;
  }
}
