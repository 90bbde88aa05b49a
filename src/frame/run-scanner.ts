import { isEven, type Matrix, maxStretch } from '../geometry/matrix.js';
import type { Rect } from '../geometry/rect.js';
import { Draw } from './draw.js';
import { FILL } from './ops.js';
import type { Placer } from './placer.js';
import { ANCHORED, BOX, BOX_FLOATS, CURVED, HIDDEN, LOOSE, NESTED, type Run } from './run.js';
import { type Space, stepAt } from './space.js';
import { MAX_MARK_SIZE, Span, suitsSpans } from './span.js';
import { type Crowds, MAX_BOX_TILES, piecesCut, TILE, tilesMarked } from './tiles.js';

/** In pixels. It outweighs the GPU's rounding, so that the host counts every tile that the GPU does. */
const MARGIN = 1 / 16;

/** Where a group's members are drawn. */
export interface Setting {
  /** From the group's coordinates to the space's pixels. */
  matrix: Matrix;
  readonly space: Space;
  /** The whole pixels that are needed. */
  readonly scissor: Rect;
  /** The bits of a command that name the seamless group around it. */
  seam: number;
}

interface Sink {
  addDraw(draw: Draw): void;
  addMark(run: Run, mark: number, setting: Setting, route: 'sketch' | undefined): void;
}

/** Culls the marks of runs. It gathers plain ones into spans, and hands on the others one by one. */
export class RunScanner {
  /** The open span, and its box in tiles. */
  private span: Span | undefined;
  private left = 0;
  private top = 0;
  private right = 0;
  private bottom = 0;
  private endsCrowd = false;

  constructor(
    private readonly spanLength: number,
    private readonly placer: Placer,
    private readonly crowds: Crowds,
    private readonly sink: Sink,
  ) {}

  /** The hot loop of a frame: for a plain mark it allocates nothing. */
  scan(run: Run, setting: Setting): void {
    const { matrix: m, space, scissor, seam } = setting;
    const { pixelRatio: ratio, shift } = space;
    const stretch = maxStretch(m);
    run.refresh(stepAt(stretch, space), stepAt(ratio, space));
    const { count, flags, origins, boxes, meshes } = run;
    const takesSpans = this.spanLength > 0 && suitsSpans(m);
    const hostCurves = isEven(m, stretch) ? 0 : CURVED;
    // All in tiles from here on.
    const [a, b, c, d, e, f] = [m[0] / TILE, m[1] / TILE, m[2] / TILE, m[3] / TILE, m[4] / TILE, m[5] / TILE];
    const [xMin, yMin] = [Math.floor(scissor.xMin / TILE), Math.floor(scissor.yMin / TILE)];
    const [xMax, yMax] = [Math.ceil(scissor.xMax / TILE), Math.ceil(scissor.yMax / TILE)];
    const unit = ratio / TILE;
    const margin = (MARGIN + space.tolerance) / TILE + 1e-15 * (Math.abs(e) + Math.abs(f));
    for (let mark = 0; mark < count; mark++) {
      const kind = flags[mark];
      if (kind & HIDDEN) continue;
      const at = BOX_FLOATS * mark;
      const isAnchored = (kind & ANCHORED) !== 0;
      const scale = isAnchored ? ratio : stretch;
      if (kind & (LOOSE | NESTED) || boxes[at + BOX.size] * scale > MAX_MARK_SIZE) {
        this.addLoose(run, mark, setting, undefined);
        continue;
      }
      const halfWidth = boxes[at + BOX.halfWidth];
      const halfHeight = boxes[at + BOX.halfHeight];
      const x = a * origins[2 * mark] + c * origins[2 * mark + 1] + e + unit * boxes[at + BOX.offsetX];
      const reachX = margin + (isAnchored ? unit * halfWidth : Math.abs(a) * halfWidth + Math.abs(c) * halfHeight);
      if (x + reachX <= xMin || x - reachX >= xMax) continue;
      const y = b * origins[2 * mark] + d * origins[2 * mark + 1] + f + unit * boxes[at + BOX.offsetY];
      const reachY = margin + (isAnchored ? unit * halfHeight : Math.abs(b) * halfWidth + Math.abs(d) * halfHeight);
      if (y + reachY <= yMin || y - reachY >= yMax) continue;
      if (!takesSpans || (!isAnchored && kind & hostCurves)) {
        this.addLoose(run, mark, setting, undefined);
        continue;
      }
      const mesh = meshes[mark];
      if (!mesh) {
        // With a mesh it has a tighter box, so it is looked at again.
        if (this.resolve(run, mark, setting)) mark--;
        continue;
      }
      if (mesh.chunkCount > 0) {
        const left = Math.max(Math.floor(x - reachX), xMin) | 0;
        const top = Math.max(Math.floor(y - reachY), yMin) | 0;
        const right = Math.min(Math.ceil(x + reachX), xMax) | 0;
        const bottom = Math.min(Math.ceil(y + reachY), yMax) | 0;
        const tiles = (right - left) * (bottom - top);
        const isCrowded = this.crowds.add(
          ((left + right) * TILE) / 2 - 1 + shift.x,
          ((top + bottom) * TILE) / 2 - 1 + shift.y,
          tiles,
        );
        if (this.span && (isCrowded || mark - this.span.from >= this.spanLength)) this.close(setting);
        this.endsCrowd ||= isCrowded;
        const span = this.extend(run, mark, ratio, left, top, right, bottom);
        const length = mesh.length * mesh.unit * boxes[at + BOX.stretch] * scale;
        span.segments += mesh.segmentCount;
        span.jobs += mesh.chunkCount;
        span.columns += right - left;
        span.tiles += tiles;
        span.slots += tiles <= MAX_BOX_TILES ? tiles : Math.min(tiles, tilesMarked(mesh.chunkCount, length));
        if (seam)
          span.pieces += Math.min(
            piecesCut(mesh.segmentCount, length),
            mesh.segmentCount * TILE * (right - left + bottom - top),
          );
      }
    }
    this.close(setting);
  }

  private resolve(run: Run, mark: number, setting: Setting): boolean {
    const mesh = this.placer.meshOf(run.outlineAt(mark), run.detailAt(mark));
    if (mesh) run.setMesh(mark, mesh);
    else this.addLoose(run, mark, setting, 'sketch');
    return mesh !== undefined;
  }

  private addLoose(run: Run, mark: number, setting: Setting, route: 'sketch' | undefined): void {
    this.close(setting);
    this.sink.addMark(run, mark, setting, route);
  }

  private extend(
    run: Run,
    mark: number,
    ratio: number,
    left: number,
    top: number,
    right: number,
    bottom: number,
  ): Span {
    if (this.span) {
      if (left < this.left) this.left = left;
      if (top < this.top) this.top = top;
      if (right > this.right) this.right = right;
      if (bottom > this.bottom) this.bottom = bottom;
    } else {
      this.span = new Span(run, mark, ratio);
      this.left = left;
      this.top = top;
      this.right = right;
      this.bottom = bottom;
    }
    this.span.to = mark + 1;
    this.span.shown++;
    return this.span;
  }

  private close({ matrix, space, seam }: Setting): void {
    const { span } = this;
    if (!span) return;
    const box = { xMin: this.left * TILE, yMin: this.top * TILE, xMax: this.right * TILE, yMax: this.bottom * TILE };
    const draw = new Draw(FILL | seam, box, space.shift);
    draw.span = span;
    draw.matrix = matrix;
    draw.endsCrowd = this.endsCrowd;
    this.span = undefined;
    this.endsCrowd = false;
    this.sink.addDraw(draw);
  }
}
