import { invert, type Matrix, maxStretch, multiply, scaling, translation } from '../geometry/matrix.js';
import { inflate, overlaps, type Rect, regionCode, transformRect } from '../geometry/rect.js';
import type { Scene } from '../scene/scene.js';
import type { Cluster } from './cluster.js';
import { displayListOf } from './display-list.js';
import { fit } from './fitted.js';
import type { Mesh } from './mesh.js';
import { BEGIN, END_SHARE, FILL, OP_BITS, SHARE } from './ops.js';
import { DEFAULT_TOLERANCE, type FrameSettings } from './options.js';
import { MAX_REACH, type Outline } from './outline.js';
import type { Area } from './panes.js';
import { Plan } from './plan.js';
import { findRuns, type Run } from './run.js';
import { MAX_WHOLE_WIDTH, splitIntoStrips } from './strips.js';

/** Beyond this many pixels, products of coordinates could overflow f64. */
const MAX_PIXEL_EXTENT = 1e140;

let plansMade = 0;

/** Culls a display list against a pane, and finds each draw's mesh, matrix and box. */
class Planner {
  private readonly serial = ++plansMade;
  private readonly pane: Rect;
  /** The pane's box in the scene, if runs are to be drawn as clusters. */
  private readonly visible: Rect | undefined;
  private readonly detailPerScale: number;
  /** From a mesh's space to the pane, for `addBox`. Numbers passed as arguments would be boxed. */
  private readonly placement = new Float64Array(6);

  constructor(
    private readonly plan: Plan,
    private readonly settings: FrameSettings,
    clustered: boolean,
  ) {
    this.pane = { xMin: 0, yMin: 0, xMax: plan.width, yMax: plan.height };
    const toScene = clustered && keepsAngles(plan.view) ? invert(plan.view) : undefined;
    this.visible = toScene && transformRect(inflate(this.pane, 1), toScene);
    if (toScene) plan.list.runs ??= findRuns(plan.list);
    this.detailPerScale = DEFAULT_TOLERANCE / settings.tolerance;
  }

  addAll(): void {
    this.addItems(0, this.plan.list.commands.length, this.pane);
  }

  private addItems(from: number, to: number, scissor: Rect): void {
    const { plan } = this;
    const { commands, layerEnds } = plan.list;
    let runStart = -1;
    for (let item = from; item < to; item++) {
      const op = commands[item] & OP_BITS;
      if (op === FILL || op === SHARE) {
        if (op === SHARE && runStart < 0) runStart = plan.count;
        const run = this.visible && plan.list.runs?.get(item);
        if (run && this.placeRun(run, scissor)) item = run.to - 1;
        else if (this.place(item, scissor, op === SHARE)) splitIntoStrips(plan);
      } else if (op === END_SHARE) {
        if (runStart >= 0 && plan.count > runStart) this.addAround(item, this.boundsOf(runStart));
        runStart = -1;
      } else if (op === BEGIN) {
        const end = layerEnds.get(item) as number;
        this.addLayer(item, end, scissor);
        item = end;
      }
    }
  }

  private addLayer(item: number, end: number, scissor: Rect): void {
    const { plan } = this;
    const begin = plan.count;
    if (!plan.list.outlines[item]) this.addAround(item, scissor);
    else if (!this.place(item, scissor, false)) return;
    const maskBegin = plan.list.maskBegins.get(item) ?? end;
    this.addItems(item + 1, maskBegin, this.boundsOf(begin));
    if (plan.count === begin + 1) {
      plan.count = begin;
      return;
    }
    const bounds = this.boundsOf(begin + 1);
    plan.setBox(begin, bounds.xMin, bounds.yMin, bounds.xMax, bounds.yMax);
    if (maskBegin < end) {
      // A mask spans all the content, since it clears whatever it does not cover.
      this.addAround(maskBegin, bounds);
      this.addItems(maskBegin + 1, end - 1, bounds);
      this.addAround(end - 1, bounds);
    }
    this.addAround(end, bounds);
  }

  private addAround(item: number, box: Rect): void {
    this.plan.add(item, box.xMin, box.yMin, box.xMax, box.yMax);
  }

  /** The box around the draws from `first` on. */
  private boundsOf(first: number): Rect {
    const { boxes, count } = this.plan;
    const bounds = { xMin: boxes[4 * first], yMin: boxes[4 * first + 1], xMax: 0, yMax: 0 };
    for (let at = 4 * first; at < 4 * count; at += 4) {
      bounds.xMin = Math.min(bounds.xMin, boxes[at]);
      bounds.yMin = Math.min(bounds.yMin, boxes[at + 1]);
      bounds.xMax = Math.max(bounds.xMax, boxes[at + 2]);
      bounds.yMax = Math.max(bounds.yMax, boxes[at + 3]);
    }
    return bounds;
  }

  /** Adds the draw of an item with an outline, unless nothing of it shows. The hot loop of a frame: it allocates nothing. */
  private place(item: number, scissor: Rect, exactStep: boolean): boolean {
    const { list, view } = this.plan;
    const outline = list.outlines[item] as Outline;
    const m = list.matrices;
    const at = 6 * item;
    const a = view[0] * m[at] + view[2] * m[at + 1];
    const b = view[1] * m[at] + view[3] * m[at + 1];
    const c = view[0] * m[at + 2] + view[2] * m[at + 3];
    const d = view[1] * m[at + 2] + view[3] * m[at + 3];
    const e = view[0] * m[at + 4] + view[2] * m[at + 5] + view[4];
    const f = view[1] * m[at + 4] + view[3] * m[at + 5] + view[5];
    if (a * d === b * c || !(outline.halfWidth >= 0)) return false;

    const x = a * outline.x + c * outline.y + e;
    const y = b * outline.x + d * outline.y + f;
    const boxX = Math.abs(a) * outline.halfWidth + Math.abs(c) * outline.halfHeight;
    const boxY = Math.abs(b) * outline.halfWidth + Math.abs(d) * outline.halfHeight;
    const size = Math.abs(x) + Math.abs(y) + boxX + boxY;
    if (!(size < MAX_PIXEL_EXTENT))
      throw new RangeError(`The transforms take a shape more than ${MAX_PIXEL_EXTENT} pixels away`);
    // The last term outweighs the rounding of a box with one far corner.
    const margin = outline.pixelReach * this.settings.pixelRatio + size * 1e-15;
    const reachX = boxX + margin;
    const reachY = boxY + margin;
    if ((regionCode(x - reachX, y - reachY, scissor) & regionCode(x + reachX, y + reachY, scissor)) !== 0) return false;

    const isTooLarge = reachX > MAX_REACH || reachY > MAX_REACH;
    if (isTooLarge || outline.pixelReach > 0)
      return this.placeFitted(item, outline, [a, b, c, d, e, f], isTooLarge, scissor);
    const out = this.placement;
    out[0] = a;
    out[1] = b;
    out[2] = c;
    out[3] = d;
    out[4] = e;
    out[5] = f;
    return this.addMesh(item, outline.levelAt(maxStretch(out) * this.detailPerScale, exactStep).mesh, scissor);
  }

  /** Adds a run as one cluster, or culls it. Returns false if its items are better placed one by one. */
  private placeRun(run: Run, scissor: Rect): boolean {
    const { view } = this.plan;
    const visible = this.visible as Rect;
    if (!(run.largestMember > 0)) return false;
    if (!overlaps(run.bounds, visible)) return true;
    const scale = maxStretch(view);
    // Large members may want strips.
    if (run.largestMember * scale > MAX_WHOLE_WIDTH) return false;
    const cluster = run.clusterFor(scale * this.detailPerScale, visible);
    if (Math.max(cluster.halfWidth, cluster.halfHeight) * cluster.unit * scale > MAX_REACH) return false;
    this.placement.set(view);
    // A flattened curve may stray outside the box of its control points.
    if (this.addBox(run.from, cluster, this.settings.tolerance, scissor))
      this.plan.clusters[this.plan.count - 1] = cluster;
    return true;
  }

  private placeFitted(item: number, outline: Outline, matrix: Matrix, cut: boolean, scissor: Rect): boolean {
    const shrink = outline.style.stroke?.nonScaling ? 1 / this.settings.pixelRatio : 1;
    const toScreen = scaling(shrink);
    const fitted = fit(
      outline,
      multiply(toScreen, matrix),
      transformRect(this.pane, toScreen),
      cut,
      this.settings.tolerance * shrink,
      this.serial,
    );
    if (!fitted) return false;
    this.placement.set(multiply(matrix, fitted.fromBasis));
    return this.addMesh(item, fitted.mesh, scissor);
  }

  private addMesh(item: number, mesh: Mesh, scissor: Rect): boolean {
    if (!this.addBox(item, mesh, 0, scissor)) return false;
    this.plan.meshes[this.plan.count - 1] = mesh;
    return true;
  }

  private addBox(item: number, mesh: Mesh | Cluster, margin: number, scissor: Rect): boolean {
    if (mesh.chunkCount === 0) return false;
    const m = this.placement;
    const x = m[0] * mesh.x + m[2] * mesh.y + m[4];
    const y = m[1] * mesh.x + m[3] * mesh.y + m[5];
    const a = m[0] * mesh.unit;
    const b = m[1] * mesh.unit;
    const c = m[2] * mesh.unit;
    const d = m[3] * mesh.unit;
    const reachX = Math.abs(a) * mesh.halfWidth + Math.abs(c) * mesh.halfHeight + margin;
    const reachY = Math.abs(b) * mesh.halfWidth + Math.abs(d) * mesh.halfHeight + margin;
    const left = Math.max(Math.floor(x - reachX), scissor.xMin);
    const top = Math.max(Math.floor(y - reachY), scissor.yMin);
    const right = Math.min(Math.ceil(x + reachX), scissor.xMax);
    const bottom = Math.min(Math.ceil(y + reachY), scissor.yMax);
    if (!(left < right && top < bottom)) return false;
    const at = 6 * this.plan.add(item, left | 0, top | 0, right | 0, bottom | 0);
    const { matrices } = this.plan;
    matrices[at] = a;
    matrices[at + 1] = b;
    matrices[at + 2] = c;
    matrices[at + 3] = d;
    matrices[at + 4] = x;
    matrices[at + 5] = y;
    return true;
  }
}

/** Whether a view scales all directions alike, so that one detail serves a whole cluster. */
function keepsAngles([a, b, c, d]: Matrix): boolean {
  const slack = 1e-9 * (Math.abs(a) + Math.abs(b));
  return slack > 0 && (Math.abs(a - d) + Math.abs(b + c) <= slack || Math.abs(a + d) + Math.abs(b - c) <= slack);
}

export interface PlanOptions {
  /** Lets one draw stand for a cluster of fills. */
  readonly clustered?: boolean;
  /** An earlier plan whose memory to take over, which ends its life. */
  readonly reuse?: Plan;
}

/** Plans one pane of a frame. */
export function planPane(
  scene: Scene,
  settings: FrameSettings,
  pane: Area,
  { clustered = false, reuse }: PlanOptions = {},
): Plan {
  const list = displayListOf(scene);
  const plan = reuse ?? new Plan(list);
  plan.list = list;
  plan.count = 0;
  plan.width = pane.width;
  plan.height = pane.height;
  plan.view = multiply(translation(-pane.x, -pane.y), settings.view);
  new Planner(plan, settings, clustered).addAll();
  plan.meshes.length = plan.clusters.length = plan.count;
  return plan;
}
