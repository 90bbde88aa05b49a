import { IDENTITY, type Matrix, maxStretch, multiply } from '../geometry/matrix.js';
import { areaOf, emptyRect, includeRect, inflate, intersect, type Rect } from '../geometry/rect.js';
import { BLEND_MODES, isUnbounded, MASK_TYPES } from '../scene/blend-modes.js';
import type { Group } from '../scene/group.js';
import { Instances } from '../scene/instances.js';
import { Mosaic } from '../scene/mosaic.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { BlockRun } from './block-run.js';
import type { TraceBudget } from './budget.js';
import { Draw } from './draw.js';
import { planFilter } from './filter-planner.js';
import { InstanceRun } from './instance-run.js';
import {
  APART,
  BEGIN,
  CLIP_ONLY,
  END,
  END_MASK,
  FILL,
  MAX_SEAM,
  MODE_SHIFT,
  OPAQUE,
  SEAM_SHIFT,
  SHADED,
  UNBOUNDED,
} from './ops.js';
import { Placer } from './placer.js';
import { Plan } from './plan.js';
import { ANCHORED, NESTED, type Run } from './run.js';
import { RunScanner, type Setting, type Sink } from './run-scanner.js';
import { filterShading, shadingOf } from './shading.js';
import { Sketchbook } from './sketch.js';
import { type Space, spareIn, stepAt } from './space.js';
import { splitIntoStrips } from './strips.js';
import { Crowds, TILE_SHIFT } from './tiles.js';

/** A plan that is too much for a batch is drawn in parts. In one of this area, the host traces what still does not fit. */
const LEAST_PART_PIXELS = 2 ** 16;

const paint = /* @__PURE__ */ new Int32Array(3);

/** How a back end wants its plans. */
export interface PlanOptions {
  /** The most marks that one draw may stand for. With 0, the host places every shape. */
  readonly spanLength: number;
  readonly budget?: TraceBudget;
  /** Only a small part of the picture is being drawn again. */
  readonly isPartial?: boolean;
  /** By how many levels to coarsen every image, where they would not fit otherwise. */
  readonly imageBias?: number;
}

/** Walks groups, and adds the draws of what shows in a window to a plan. */
export class Planner implements Sink {
  readonly plan: Plan;
  private readonly placer: Placer;
  private readonly scanner: RunScanner;
  private readonly crowds: Crowds;
  private depth = 0;
  private seams = 0;
  /** Where the outermost open seamless group starts among the draws. */
  private seamStart = Infinity;

  constructor(
    window: Rect,
    private readonly options: PlanOptions,
  ) {
    const batches = Math.max(areaOf(window) / LEAST_PART_PIXELS, 1);
    this.plan = new Plan(window, new Sketchbook(batches * (options.budget?.maxLoad ?? 0)));
    this.placer = new Placer(this.plan, options.budget);
    this.crowds = new Crowds(window);
    this.scanner = new RunScanner(options.spanLength, this.placer, this.crowds, this);
  }

  /** Adds a refreshed group, with its own transform and effects. */
  addGroup(group: Group, outer: Setting): void {
    if (!group.shown || (group.alpha === 0 && !isUnbounded(group.blend))) return;
    const setting = { ...outer, matrix: group.placedIn(outer.matrix, outer.space.pixelRatio) };
    // Only clips and opacity can be worked out cell by cell. Any other layer starts afresh inside.
    const isExact = group.isNormal && !group.masking && !group.effect;
    if (!isExact) setting.seam = 0;
    const addContent = (inner: Setting): void =>
      group.effect ? this.addFiltered(group, inner, 1) : this.addMembers(group, inner);
    if (!group.needsLayer) addContent(setting);
    else if (group.effect && group.isNormal && !group.clipShape && !group.masking)
      this.addFiltered(group, setting, group.alpha);
    else if (isExact && group.clipShape)
      this.#inSeam(group, setting, (inner) => this.#addLayer(group, inner, addContent));
    else this.#addLayer(group, setting, addContent);
  }

  /** Adds what a group holds, with none of its effects. `setting` is in its own coordinates. */
  addMembers(group: Group, outer: Setting): void {
    this.#inSeam(group, outer, (setting) => {
      const { budget, isPartial } = this.options;
      const overlapping =
        budget && setting !== outer && Mosaic.overlappingIn(group, maxStretch(setting.matrix), budget, isPartial);
      if (overlapping) {
        if (overlapping.size > 0) this.#scan(group, { ...setting, overlapping });
        this.#scan(group, { ...setting, overlapping, seam: setting.seam | APART });
      } else this.#scan(group, setting);
    });
  }

  #scan({ members }: Group, setting: Setting): void {
    const { scissor, matrix, space } = setting;
    const scan = this.scanner.scannerFor(setting);
    const parts = members.near(scissor, spareIn(space), matrix, space.pixelRatio, Boolean(this.options.isPartial));
    for (const { block, nodes } of parts) scan(BlockRun.of(block), nodes);
  }

  #inSeam(group: Group, setting: Setting, add: (setting: Setting) => void): void {
    if (!group.seamless || setting.seam !== 0) {
      add(setting);
      return;
    }
    const { seamStart, plan } = this;
    this.seamStart = Math.min(seamStart, plan.draws.length);
    plan.hasSeams = true;
    add({ ...setting, seam: ((this.seams++ % MAX_SEAM) + 1) << SEAM_SHIFT });
    this.seamStart = seamStart;
  }

  #addLayer(group: Group, setting: Setting, addContent: (setting: Setting) => void): void {
    const { draws } = this.plan;
    const { matrix, space, scissor, seam } = setting;
    const { clipShape, masking } = group;
    const begin = clipShape
      ? this.placer.place(clipShape, matrix, stepAt(maxStretch(matrix), space), space, scissor, 'mesh')
      : new Draw(0, scissor, space.shift);
    if (!begin) return;
    const clearsAll = isUnbounded(group.blend);
    const onlyClips = group.isNormal && group.alpha === 1 && !masking && !group.members.blends;
    const flags = begin.command | seam | (onlyClips ? CLIP_ONLY : 0);
    begin.command = BEGIN | flags;
    const first = this.#open(begin);
    addContent({ ...setting, scissor: begin.box });
    if (draws.length === first && !clearsAll) {
      draws.pop();
      this.depth--;
      return;
    }
    if (!clearsAll) {
      begin.box = emptyRect();
      for (let i = first; i < draws.length; i++) includeRect(begin.box, draws[i].box);
    }
    const { box } = begin;
    if (masking) {
      // A mask spans all the content, since it clears whatever it does not cover.
      this.#open(new Draw(BEGIN, box, space.shift));
      this.addGroup(masking.content, { ...setting, scissor: box });
      this.#close(new Draw(END_MASK | (MASK_TYPES.indexOf(masking.type) << MODE_SHIFT), box, space.shift));
    }
    const mode = group.isNormal ? 0 : BLEND_MODES.indexOf(group.blend);
    this.#close(
      new Draw(END | flags | (mode << MODE_SHIFT) | (clearsAll ? UNBOUNDED : 0), box, space.shift).fade(group.alpha),
    );
  }

  /** Adds a group's content as its filter leaves it. */
  addFiltered(group: Group, { matrix, space, scissor }: Setting, alpha: number): void {
    const job = planFilter(group, matrix, space, scissor);
    if (!job) return;
    const draw = new Draw(FILL | SHADED, job.box, space.shift).fade(alpha);
    const drawOnCpu = this.options.spanLength > 0 ? group.effect?.drawOnCpu : undefined;
    if (drawOnCpu)
      draw.shading = shadingOf(
        drawOnCpu(group, matrix, job.box, space),
        inflate(job.box, 1),
        IDENTITY,
        job.box,
        this.options.imageBias,
      );
    else {
      draw.shading = filterShading(job);
      this.plan.filters.push(job);
    }
    this.addDraw(draw);
  }

  /** Adds a mark that the GPU does not place. */
  addMark(run: Run, mark: number, setting: Setting, route: 'sketch' | undefined): void {
    const node = run.nodeAt(mark);
    if (run.flags[mark] & NESTED) {
      this.#addNested(node, setting);
      return;
    }
    const { matrix: m, space, scissor, seam } = setting;
    const shape = node as Shape;
    let outer = m;
    if (run.flags[mark] & ANCHORED) {
      const [x, y] = [run.origins[2 * mark], run.origins[2 * mark + 1]];
      outer = [space.pixelRatio, 0, 0, space.pixelRatio, m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
    }
    const local = run.matrixAt(mark);
    const matrix = multiply(outer, run instanceof InstanceRun ? [...local] : local);
    const draw = this.placer.place(shape, matrix, run.detailAt(mark), space, scissor, route);
    if (!draw) return;
    run.writePaint(mark, paint, 0);
    draw.command |= seam | (paint[0] & OPAQUE);
    draw.redGreen = paint[1];
    draw.blueAlpha = paint[2];
    if (typeof shape.paint !== 'string' && !(shape instanceof Instances && shape.copies.colors)) {
      const { box, pixelReach } = shape.outline;
      draw.shading = shadingOf(
        shape.paint,
        inflate(box, pixelReach > 0 ? 1e100 : 0),
        matrix,
        draw.box,
        this.options.imageBias,
      );
      // A degenerate paint paints nothing.
      if (!draw.shading) draw.redGreen = draw.blueAlpha = 0;
      draw.command = (draw.command & ~OPAQUE) | (draw.shading ? SHADED : 0);
    }
    const { xMin, yMin, xMax, yMax } = draw.box;
    const strips = splitIntoStrips(draw);
    const column = (xMin + xMax + 2 * space.shift.x) >> (TILE_SHIFT + 1);
    const row = (yMin + yMax + 2 * space.shift.y) >> (TILE_SHIFT + 1);
    if (!strips) draw.endsCrowd = this.crowds.add(column, row, ((xMax - xMin) * (yMax - yMin)) >> (2 * TILE_SHIFT));
    if (strips) for (const strip of strips) this.addDraw(strip);
    else this.addDraw(draw);
  }

  #addNested(node: SceneNode, setting: Setting): void {
    const { matrix, space, scissor } = setting;
    if (!node.extent.reaches(scissor, matrix, space.pixelRatio, spareIn(space))) return;
    if (!(node instanceof Shape)) this.addGroup(node as Group, setting);
    else {
      const inner = { ...setting, matrix: node.placedIn(matrix, space.pixelRatio) };
      if (node.parts) this.addGroup(node.parts, inner);
      else this.scanner.scannerFor(inner)(InstanceRun.of(node as Instances));
    }
  }

  /** Returns the index of the first draw inside the layer. */
  #open(begin: Draw): number {
    this.plan.maxDepth = Math.max(this.plan.maxDepth, ++this.depth);
    this.addDraw(begin);
    return this.plan.draws.length;
  }

  #close(end: Draw): void {
    this.depth--;
    this.addDraw(end);
  }

  addDraw(draw: Draw): void {
    draw.isWithinSeam = this.plan.draws.length > this.seamStart;
    this.plan.draws.push(draw);
  }
}

/** Plans a window of a space. `view` goes from the refreshed scene to the space's pixels. */
export function planScene(scene: Group, view: Matrix, space: Space, window: Rect, options: PlanOptions): Plan {
  const planner = new Planner(window, options);
  planner.addGroup(scene, { matrix: view, space, scissor: intersect(window, space.pane), seam: 0 });
  return planner.plan;
}
