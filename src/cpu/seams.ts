// Finds the pixels of a seamless group in which several edges meet, and has each solved.
import { BEGIN, END, EVEN_ODD, FILL, SEAM_SHIFT } from '../plan/commands.js';
import type { DisplayList } from '../plan/display-list.js';
import type { Draw } from '../plan/draw.js';
import { Cutter } from './cutter.js';
import { addDraw, type SpanSink } from './rasterizer.js';
import { type Item, solvePixel } from './seam-pixel.js';
import { Edges } from './slabs.js';

/** The coverages that take the place of some draws' own, by the index of the pixel in the display list's window. */
type Coverages = Map<Draw, Map<number, number>>;

/** A pixel with the edges of several draws. Its items, and the draws that have their outlines, go from the top down. */
interface Conflict {
  readonly items: Item[];
  readonly owners: Draw[];
  /** Nothing further down shows. */
  isHidden: boolean;
}

const CONFLICT = -1;

/** Finds the coverages that make each pixel of the seamless groups in a display list an area average. */
export class SeamSolver {
  private readonly coverages: Coverages = new Map();
  private readonly width: number;
  private readonly owners: Int32Array;
  private readonly summer = new Cutter(true);

  /** `alphaAt` gives the alpha of a draw's paint at a pixel. */
  constructor(
    private readonly list: DisplayList,
    private readonly alphaAt: (draw: Draw, x: number, y: number) => number,
  ) {
    const { xMin, yMin, xMax, yMax } = list.window;
    this.width = xMax - xMin;
    this.owners = new Int32Array(this.width * (yMax - yMin));
    const groups = new Map<number, Draw[]>();
    for (const draw of list.draws) {
      const seam = draw.command >>> SEAM_SHIFT;
      if (seam !== 0 && !groups.get(seam)?.push(draw)) groups.set(seam, [draw]);
    }
    for (const draws of groups.values()) this.solve(draws);
  }

  /** A sink that gives `sink` a draw's spans with its solved pixels replaced. Call `finish` after the last. */
  mend(draw: Draw, sink: SpanSink): (SpanSink & { finish(): void }) | undefined {
    const solved = this.coverages.get(draw);
    if (!solved) return undefined;
    const { xMin, yMin } = this.list.window;
    const { width } = this;
    return {
      span: (y, left, right, coverage) => {
        let from = left;
        for (let x = left; x <= right; x++) {
          if (x < right && !solved.has((y - yMin) * width + x - xMin)) continue;
          if (x > from) sink.span(y, from, x, coverage);
          from = x + 1;
        }
      },
      finish: () => {
        for (const [pixel, coverage] of solved)
          if (coverage > 0)
            sink.span(yMin + Math.floor(pixel / width), xMin + (pixel % width), xMin + (pixel % width) + 1, coverage);
      },
    };
  }

  private solve(draws: readonly Draw[]): void {
    const conflicts = this.conflictsOf(draws);
    if (conflicts.size === 0) return;
    // A layer's END is blended through the clip of its BEGIN.
    const open: Draw[] = [];
    const clips = new Map<Draw, Draw>();
    for (const draw of draws) {
      if (draw.op === BEGIN) open.push(draw);
      else if (draw.op === END) clips.set(draw, open.pop() as Draw);
    }
    let depth = 0;
    for (const draw of draws.toReversed()) {
      depth += Number(draw.op === END);
      this.addItems(draw, clips.get(draw) ?? draw, depth, conflicts);
      depth -= Number(draw.op === BEGIN);
    }
    for (const [pixel, { items, owners }] of conflicts) {
      solvePixel(items);
      items.forEach(({ coverage }, i) => {
        if (coverage !== undefined)
          this.coverages.set(owners[i], (this.coverages.get(owners[i]) ?? new Map()).set(pixel, coverage));
      });
      this.owners[pixel] = 0;
    }
  }

  /** The pixels in which more than one draw has an edge. They are left marked in `owners`, and the others are 0. */
  private conflictsOf(draws: readonly Draw[]): Map<number, Conflict> {
    const { owners } = this;
    const conflicts = new Map<number, Conflict>();
    const touched: number[] = [];
    let [owner, corner] = [0, 0];
    const cutter = new Cutter(false);
    cutter.sink = (x, y) => {
      const pixel = corner + y * this.width + x;
      const before = owners[pixel];
      if (before === 0) touched.push(pixel);
      else if (before !== owner && before !== CONFLICT)
        conflicts.set(pixel, { items: [], owners: [], isHidden: false });
      owners[pixel] = before === 0 || before === owner ? owner : CONFLICT;
    };
    for (const draw of draws) {
      [owner, corner] = [owner + 1, this.cornerOf(draw)];
      if (draw.geometry) addDraw(cutter, draw);
    }
    for (const pixel of touched) if (owners[pixel] !== CONFLICT) owners[pixel] = 0;
    return conflicts;
  }

  private addItems(draw: Draw, outlined: Draw, depth: number, conflicts: Map<number, Conflict>): void {
    const { op, box, command } = draw;
    const { owners } = this;
    const corner = this.cornerOf(draw);
    const [width, height] = [box.xMax - box.xMin, box.yMax - box.yMin];
    const found = new Map<number, Edges>();
    const isCut = outlined.geometry !== undefined && op !== BEGIN;
    this.summer.sink = (x, y, x0, y0, x1, y1) => {
      const pixel = corner + y * this.width + x;
      if (owners[pixel] !== CONFLICT) return;
      const edges = found.get(pixel) ?? new Edges();
      found.set(pixel, edges);
      edges.add(x0, y0, x1, y1);
    };
    if (isCut) addDraw(this.summer, outlined);
    const { steps } = this.summer;
    const rule = command & EVEN_ODD ? 1 : -1;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const sum = isCut ? steps[y * width + x] : 1;
        if (isCut) steps[(y + 1) * width + x] += sum;
        const pixel = corner + y * this.width + x;
        const conflict = owners[pixel] === CONFLICT ? (conflicts.get(pixel) as Conflict) : undefined;
        if (!conflict || conflict.isHidden) continue;
        const edges = found.get(pixel);
        edges?.settle(sum);
        const holdsAll = !edges && (Math.round(sum) & rule) !== 0;
        if (op === FILL && !edges && !holdsAll) continue;
        const alpha = this.alphaAt(draw, box.xMin + x, box.yMin + y);
        // Outside any layer, a fill over the whole pixel dims all its trapezoids alike.
        if (op === FILL && holdsAll && depth === 0) conflict.isHidden = alpha >= 1;
        else {
          conflict.items.push({ op, alpha, rule, edges, holdsAll });
          conflict.owners.push(outlined);
        }
      }
    }
  }

  private cornerOf({ box }: Draw): number {
    return (box.yMin - this.list.window.yMin) * this.width + box.xMin - this.list.window.xMin;
  }
}
