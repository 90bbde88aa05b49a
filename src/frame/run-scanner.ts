import { isEven, type Matrix, maxStretch } from '../geometry/matrix.js';
import { areaOf, type Rect } from '../geometry/rect.js';
import { MAX_INLINED, type SceneNode } from '../scene/node.js';
import { BlockRun } from './block-run.js';
import { BUNCH, type Bunches } from './bunches.js';
import { Draw } from './draw.js';
import { FILL } from './ops.js';
import type { Placer } from './placer.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, HIDDEN, LOOSE, NESTED, type Run } from './run.js';
import { type Space, stepAt } from './space.js';
import { MARGIN, MAX_MARK_SIZE, Span, suitsSpans } from './span.js';
import { type Crowds, MAX_BOX_TILES, piecesCut, TILE, tilesMarked, toTiles } from './tiles.js';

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
    return (run, members) => {
      run.refresh(step, anchoredStep);
      const bunches = mayBunch && run instanceof BlockRun ? run.bunchesAt(space.pixelRatio) : undefined;
      const { first, end } = members ? (run as BlockRun).marksOf(members) : { first: 0, end: run.count };
      let span = new Span(run, space.pixelRatio);
      for (let mark = first; mark < end; ) {
        if (span.shown > 0) span = new Span(run, space.pixelRatio);
        span.stop = 'full';
        mark = this.gather(span, mark, end, setting, window, stretch, hostKinds, bunches);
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
    };
  }

  /** Fills a span with the marks from `first` up to `limit`, and returns the one that it stopped at. This is the hot loop of a frame. */
  private gather(
    span: Span,
    first: number,
    limit: number,
    { matrix: m, space, seam, overlapping }: Setting,
    window: Rect,
    stretch: number,
    hostKinds: number,
    bunches: Bunches | undefined,
  ): number {
    const { run, pixelRatio: ratio } = span;
    const { flags, origins, boxes, meshes } = run;
    const { crowds, spanLength } = this;
    // In tiles from the window's corner.
    const a = m[0] / TILE;
    const b = m[1] / TILE;
    const c = m[2] / TILE;
    const d = m[3] / TILE;
    const e = (m[4] - window.xMin) / TILE;
    const f = (m[5] - window.yMin) / TILE;
    const columns = ((window.xMax - window.xMin) / TILE) | 0;
    const rows = ((window.yMax - window.yMin) / TILE) | 0;
    const planColumn = ((window.xMin + space.shift.x) / TILE) | 0;
    const planRow = ((window.yMin + space.shift.y) / TILE) | 0;
    const unit = ratio / TILE;
    const margin = (MARGIN + space.tolerance) / TILE + 1e-15 * (Math.abs(e) + Math.abs(f));
    for (let mark = first; mark < limit; mark++) {
      const bunch = bunches ? bunches.starts[mark] : 0;
      if (bunch > 0) {
        const { numbers } = bunches as Bunches;
        const end = mark + (numbers[bunch + BUNCH.count] | 0);
        const x = a * numbers[bunch + BUNCH.x] + c * numbers[bunch + BUNCH.y] + e;
        const y = b * numbers[bunch + BUNCH.x] + d * numbers[bunch + BUNCH.y] + f;
        const left = Math.max(Math.floor(x + numbers[bunch + BUNCH.xMin]), 0);
        const top = Math.max(Math.floor(y + numbers[bunch + BUNCH.yMin]), 0);
        const right = Math.min(Math.ceil(x + numbers[bunch + BUNCH.xMax]), columns);
        const bottom = Math.min(Math.ceil(y + numbers[bunch + BUNCH.yMax]), rows);
        if (left < right && top < bottom) {
          if (span.shown > 0 && end - span.from > spanLength) return mark;
          const width = Math.min(numbers[bunch + BUNCH.columns], (end - mark) * (right - left)) | 0;
          const tiles = span.include(mark, end, width, left | 0, top | 0, right | 0, bottom | 0);
          if (crowds.add(planColumn + ((left + right) >> 1), planRow + ((top + bottom) >> 1), tiles))
            span.endsCrowd = true;
          span.segments += numbers[bunch + BUNCH.segments] | 0;
          span.jobs += numbers[bunch + BUNCH.jobs] | 0;
          span.slots += tiles;
        }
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
      if (kind & (LOOSE | NESTED) || boxes[at + BOX.size] * scale > MAX_MARK_SIZE) return span.stopAt(mark, 'loose');
      const halfWidth = boxes[at + BOX.halfWidth];
      const halfHeight = boxes[at + BOX.halfHeight];
      const x = a * origins[2 * mark] + c * origins[2 * mark + 1] + e + unit * boxes[at + BOX.offsetX];
      const reachX = margin + (isAnchored ? unit * halfWidth : Math.abs(a) * halfWidth + Math.abs(c) * halfHeight);
      if (x + reachX <= 0 || x - reachX >= columns) continue;
      const y = b * origins[2 * mark] + d * origins[2 * mark + 1] + f + unit * boxes[at + BOX.offsetY];
      const reachY = margin + (isAnchored ? unit * halfHeight : Math.abs(b) * halfWidth + Math.abs(d) * halfHeight);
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
      if (mesh.chunkCount === 0) continue;
      if (span.shown > 0 && mark - span.from >= spanLength) return mark;
      const left = Math.max((x - reachX) | 0, 0);
      const top = Math.max((y - reachY) | 0, 0);
      const right = Math.min(((x + reachX) | 0) + 1, columns);
      const bottom = Math.min(((y + reachY) | 0) + 1, rows);
      const tiles = span.include(mark, mark + 1, right - left, left, top, right, bottom);
      if (crowds.add(planColumn + ((left + right) >> 1), planRow + ((top + bottom) >> 1), tiles)) span.endsCrowd = true;
      span.segments += mesh.segmentCount;
      span.jobs += mesh.chunkCount;
      if (tiles <= MAX_BOX_TILES && seam <= 0) span.slots += tiles;
      else {
        const length = mesh.length * mesh.unit * boxes[at + BOX.stretch] * scale;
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
