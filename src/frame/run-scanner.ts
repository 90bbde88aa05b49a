import { isEven, type Matrix, maxStretch } from '../geometry/matrix.js';
import { areaOf, type Rect } from '../geometry/rect.js';
import { MAX_INLINED, type SceneNode } from '../scene/node.js';
import { BlockRun } from './block-run.js';
import type { Bunches } from './bunches.js';
import { Draw } from './draw.js';
import { gridOf } from './grid.js';
import { FILL } from './ops.js';
import type { Placer } from './placer.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, HIDDEN, LINE, LOOSE, NESTED, type Run } from './run.js';
import { type Space, stepAt } from './space.js';
import { MAX_MARK_SIZE, Span, suitsSpans } from './span.js';
import { type Crowds, MARGIN, MAX_BOX_TILES, piecesCut, TILE, tilesMarked, toTiles } from './tiles.js';

/** The next zoom step is traced ahead once a zoom would reach it within this many frames. */
const FRAMES_AHEAD = 60;

/** Where a group's members are drawn. */
export interface Setting {
  /** From the group's coordinates to the space's pixels. */
  matrix: Matrix;
  readonly space: Space;
  /** The whole pixels that are needed. */
  readonly scissor: Rect;
  /** The bits of a command that name the seamless group around it. */
  seam: number;
  /** In a mosaic, the shapes that overlap. They alone are drawn, or with APART all the others. */
  readonly overlapping?: ReadonlySet<SceneNode>;
}

/** Takes the spans of a scan, and the marks that are not in any. */
export interface Sink {
  addDraw(draw: Draw): void;
  addMark(run: Run, mark: number, setting: Setting, route: 'sketch' | undefined): void;
}

/** Culls the marks of runs. It gathers plain ones into spans, and hands on the others one by one. */
export class RunScanner {
  constructor(
    private readonly spanLength: number,
    private readonly placer: Placer,
    private readonly crowds: Crowds,
    private readonly sink: Sink,
  ) {}

  /** Gives a function that scans a run, or only as much of a block's run as some members take. */
  scannerFor(setting: Setting): (run: Run, members?: readonly SceneNode[]) => void {
    const { matrix, space, scissor, seam } = setting;
    const stretch = maxStretch(matrix);
    const step = stepAt(stretch, space);
    const anchoredStep = stepAt(space.pixelRatio, space);
    const window = toTiles(scissor);
    // The kinds of mark that the host places, if they show. It bounds one seamless tile more tightly than a span does.
    const isSeamlessTile = seam > 0 && areaOf(window) <= TILE * TILE;
    const hostKinds =
      this.spanLength === 0 || isSeamlessTile || !suitsSpans(matrix) ? -1 : isEven(matrix, stretch) ? 0 : CURVED;
    // A seamless mark needs a bound on its own pieces, and a short span has no room for a bunch.
    const mayBunch = hostKinds >= 0 && seam === 0 && this.spanLength >= MAX_INLINED;
    const { budget } = this.placer;
    const grid = gridOf(matrix, window, space.shift, this.crowds);
    return (run, members) => {
      run.refresh(step, anchoredStep);
      const bunches = mayBunch && run instanceof BlockRun ? run.bunchesAt(space.pixelRatio) : undefined;
      const { first, end } = members ? (run as BlockRun).marksOf(members) : { first: 0, end: run.count };
      const growth = budget ? run.growthAt(matrix, budget) : 0;
      const widened = growth > 0 && hostKinds >= 0 && seam === 0 ? LINE : 0;
      let span = new Span(run, grid, space.pixelRatio);
      for (let mark = first; mark < end; ) {
        if (span.shown > 0) span = new Span(run, grid, space.pixelRatio);
        span.stop = 'full';
        mark = this.#gather(span, mark, end, setting, stretch, hostKinds, widened, bunches);
        if (span.shown > 0) {
          const { xMin: x, yMin: y } = window;
          const box = {
            xMin: x + span.left * TILE,
            yMin: y + span.top * TILE,
            xMax: x + span.right * TILE,
            yMax: y + span.bottom * TILE,
          };
          const draw = new Draw(FILL | seam, box, space.shift);
          draw.span = span;
          draw.matrix = matrix;
          draw.endsCrowd = span.endsCrowd;
          this.sink.addDraw(draw);
        }
        const stop = span.stop as Span['stop'];
        if (stop !== 'full') this.sink.addMark(run, mark++, setting, stop === 'sketch' ? stop : undefined);
      }
      const heading = growth && Math.sign(stepAt(stretch * growth ** FRAMES_AHEAD, space) - step);
      if (heading && budget && run instanceof BlockRun) run.traceAhead(2 ** heading, budget);
    };
  }

  /** Fills a span with the marks from `first` up to `limit`, and returns the one that it stopped at. This is the hot loop of a frame. */
  #gather(
    span: Span,
    first: number,
    limit: number,
    { space, seam, overlapping }: Setting,
    stretch: number,
    hostKinds: number,
    widened: number,
    bunches: Bunches | undefined,
  ): number {
    const { run, grid, pixelRatio: ratio } = span;
    const { flags, origins, boxes, meshes } = run;
    const { spanLength } = this;
    const { columns, rows } = grid;
    const [a, b, c, d, e, f] = grid.toTiles;
    const unit = ratio / TILE;
    const margin = (MARGIN + space.tolerance) / TILE + 1e-15 * (Math.abs(e) + Math.abs(f));
    for (let mark = first; mark < limit; mark++) {
      if (bunches?.starts[mark]) {
        const end = bunches.gather(span, mark, spanLength);
        if (end === mark) return mark;
        mark = end - 1;
        continue;
      }
      const kind = flags[mark];
      if (kind & HIDDEN) continue;
      if (overlapping && !(kind & NESTED) && overlapping.has(run.nodeAt(mark)) === seam < 0) {
        if (span.shown > 0) return mark;
        continue;
      }
      const at = BOX_FLOATS * mark;
      const isAnchored = (kind & ANCHORED) !== 0;
      const scale = isAnchored ? ratio : stretch;
      if (boxes[at + BOX.size] * scale > MAX_MARK_SIZE) return span.stopAt(mark, 'loose');
      const line = kind & widened ? this.placer.lineOf(run, mark, space) : undefined;
      if (kind & (LOOSE | NESTED) && !line) return span.stopAt(mark, 'loose');
      const spare = line ? margin + line.reach / TILE : margin;
      const halfWidth = boxes[at + BOX.halfWidth];
      const halfHeight = boxes[at + BOX.halfHeight];
      const x = a * origins[2 * mark] + c * origins[2 * mark + 1] + e + unit * boxes[at + BOX.offsetX];
      const reachX = spare + (isAnchored ? unit * halfWidth : Math.abs(a) * halfWidth + Math.abs(c) * halfHeight);
      if (x + reachX <= 0 || x - reachX >= columns) continue;
      const y = b * origins[2 * mark] + d * origins[2 * mark + 1] + f + unit * boxes[at + BOX.offsetY];
      const reachY = spare + (isAnchored ? unit * halfHeight : Math.abs(b) * halfWidth + Math.abs(d) * halfHeight);
      if (y + reachY <= 0 || y - reachY >= rows) continue;
      if (hostKinds < 0 || (!isAnchored && kind & hostKinds)) return span.stopAt(mark, 'loose');
      const mesh = meshes[mark];
      if (mesh === undefined) {
        const found = this.placer.meshOf(run.outlineAt(mark), run.detailAt(mark));
        if (!found) return span.stopAt(mark, 'sketch');
        // With a mesh it has a tighter box, so it is looked at again.
        run.setMesh(mark--, found);
        continue;
      }
      if (mesh.chunkCount === 0 && !line) continue;
      if (span.shown > 0 && mark - span.from >= spanLength) return mark;
      const left = Math.max((x - reachX) | 0, 0);
      const top = Math.max((y - reachY) | 0, 0);
      const right = Math.min(((x + reachX) | 0) + 1, columns);
      const bottom = Math.min(((y + reachY) | 0) + 1, rows);
      // The caps and joins of a centre line do not grow with the scale.
      const length =
        mesh.length * mesh.unit * boxes[at + BOX.stretch] * scale + (line ? line.sketch.length - line.length : 0);
      if (line && !this.placer.plan.sketchbook.takes(line.sketch, length)) return span.stopAt(mark, 'loose');
      const tiles = span.include(mark, mark + 1, right - left, left, top, right, bottom);
      span.segments += mesh.segmentCount;
      span.jobs += mesh.chunkCount;
      if (line) span.addLine(line.sketch, length, tiles);
      else if (tiles <= MAX_BOX_TILES && seam <= 0) span.slots += tiles;
      else {
        span.slots += Math.min(tiles, tilesMarked(mesh.chunkCount, length)) | 0;
        if (seam > 0)
          span.pieces += Math.min(
            piecesCut(mesh.segmentCount, length),
            mesh.segmentCount * TILE * (right - left + bottom - top),
          );
      }
    }
    return limit;
  }
}
