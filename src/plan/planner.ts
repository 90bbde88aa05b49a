// Walks a refreshed scene, and lists the draws that show in a window. It reads the scene and never edits it.
//
// Control runs one way. The planner asks the culler for the next range of records that the GPU can place. Whatever the
// culler stops at goes to the placer, or is a subgroup that the planner enters. `effects.ts` wraps each group in its effects.

import { type Matrix, maxStretch, multiply, withShift } from '../base/matrix.js';
import { areaOf, encloses, inflate, intersect, type Rect, transformRect, UNIT_SQUARE } from '../base/rect.js';
import { type Space, spareIn } from '../base/space.js';
import type { ArrangedRecords } from '../prepare/arranged-records.js';
import { Encoding } from '../prepare/encoding.js';
import type { LeafRecords } from '../prepare/leaf-records.js';
import { ANCHORED, NESTED, PAIRED, type RecordBuffer } from '../prepare/records.js';
import { TRAITS } from '../prepare/route.js';
import { AT_REST } from '../prepare/scheduler.js';
import { Arrangement } from '../scene/arrangement.js';
import { hiddenIn } from '../scene/declutter.js';
import type { Group } from '../scene/group.js';
import type { ImagePaint } from '../scene/image.js';
import { Instances } from '../scene/instances.js';
import type { Leaf } from '../scene/members.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { BEGIN, CLIP_ONLY, END, OPAQUE, SHADED } from './commands.js';
import { Culler } from './culler.js';
import { DisplayList } from './display-list.js';
import { Draw, writePaint } from './draw.js';
import { type DrawState, type PlanOptions, seamBitsOf } from './draw-state.js';
import { EffectPlanner, memberTowards } from './effects.js';
import { ListWriter } from './list-writer.js';
import { Placer } from './placer.js';
import { RecordRange } from './range.js';
import { repeatsIn, tileLayer, tileOf } from './repeats.js';
import { IMAGE, shadingOf, showsLarge } from './shading.js';
import { splitIntoStrips } from './strips.js';

/** A list that is too much for a batch is drawn in parts. In one of this area, the host flattens what still does not fit. */
const LEAST_PART_PIXELS = 2 ** 16;

/**
 * Patterns within patterns multiply. So they are drawn as shapes only until they have covered the window this many times,
 * where each counts as at least some pixels. The rest are images, which are drawn once however often they are used.
 */
const NESTED_COVERS = 8;
const MIN_NESTED_PIXELS = 64 * 64;

const paint = /* @__PURE__ */ new Int32Array(3);

/** The state in the frame of an anchored record. */
function anchored(records: RecordBuffer, index: number, state: DrawState): DrawState {
  return {
    ...state,
    matrix: multiply(records.anchorAt(index, state.matrix, state.space.pixelRatio), records.matrixAt(index)),
  };
}

export class Planner {
  readonly list: DisplayList;
  readonly effects: EffectPlanner;
  private readonly placer: Placer;
  private readonly writer: ListWriter;
  private nestedPixels: number;

  constructor(
    window: Rect,
    private readonly options: PlanOptions,
  ) {
    const scheduler = options.live?.scheduler;
    const batches = Math.max(areaOf(window) / LEAST_PART_PIXELS, 1);
    this.list = new DisplayList(window, new Encoding(batches * (scheduler?.maxLoad ?? 0)));
    this.placer = new Placer(options, this.list.encoding);
    this.writer = new ListWriter(this.list);
    this.effects = new EffectPlanner(this.list, this.writer, this.placer, options, (group, state) =>
      this.addMembers(group, state),
    );
    this.nestedPixels = NESTED_COVERS * Math.max(areaOf(window), MIN_NESTED_PIXELS);
    scheduler?.startList();
  }

  /** Adds what a group holds, with none of its effects. `outer` is in its own coordinates. */
  private addMembers(group: Group, outer: DrawState): void {
    this.writer.inSeam(group.seamless, outer, (state) => {
      const { live, isPartial = false } = this.options;
      const mosaic = state.seam !== outer.seam ? live?.scheduler.mosaicOf(group, isPartial) : undefined;
      if (!mosaic?.holdsAt(maxStretch(state.matrix))) {
        this.addLeaves(group, state);
        return;
      }
      const { overlapping } = mosaic;
      this.list.mosaics.push(group.members);
      if (overlapping.size > 0) this.addLeaves(group, { ...state, mosaic: { overlapping, drawsOverlapping: true } });
      this.addLeaves(group, { ...state, mosaic: { overlapping, drawsOverlapping: false } });
    });
  }

  private cullerFor(node: SceneNode, state: DrawState): Culler {
    const zoom = this.options.live?.scheduler.zoomOf(node, state.matrix, state.space) ?? AT_REST;
    return new Culler(state, zoom, this.options, this.list.encoding, this.writer.lengths);
  }

  private addLeaves(group: Group, state: DrawState): void {
    const { scissor, matrix, space } = state;
    const { cache, live, isPartial = false } = this.options;
    const culler = this.cullerFor(group, state);
    const last = state.upTo && memberTowards(group, state.upTo);
    for (const { leaf, nodes } of group.members.near(scissor, spareIn(space), matrix, space.pixelRatio, isPartial)) {
      if (last && leaf.index > (last.holder as Leaf).index) break;
      const records = cache.recordsOf(leaf) as LeafRecords;
      culler.open(records);
      const { first, end } = nodes ? records.recordsOf(nodes) : { first: 0, end: records.count };
      const limit = last?.holder === leaf ? records.indexOf(last) + Number(last !== state.upTo) : end;
      this.addRecords(culler, records, first, Math.min(end, limit));
      if (culler.zoom.nextStep !== 1) live?.scheduler.flattenAhead(records, culler.zoom.nextStep);
    }
  }

  private addInstances(instances: Instances, state: DrawState): void {
    const culler = this.cullerFor(instances, state);
    const records = this.options.cache.recordsOf(instances);
    culler.open(records);
    this.addRecords(culler, records, 0, records.count);
  }

  private addArranged(arrangement: Arrangement, state: DrawState): void {
    const placement = arrangement.track.placeUnder(withShift(state.matrix, 0, 0, 1 / state.space.pixelRatio));
    if (!placement) return;
    const records = this.options.cache.recordsOf(arrangement) as ArrangedRecords;
    // Its glyphs keep their size, so no zoom concerns them.
    const culler = new Culler(state, AT_REST, this.options, this.list.encoding, this.writer.lengths);
    records.arrange(placement);
    culler.open(records);
    this.addRecords(culler, records, 0, records.count);
  }

  /** An aligned stroke and the fill beneath it share an edge. Blended one after the other, they would leave a fringe there. */
  private addPair(records: RecordBuffer, index: number, { state, zoom }: Culler): void {
    this.writer.inSeam(true, state, (inner) =>
      this.addRecords(
        new Culler(inner, zoom, this.options, this.list.encoding, this.writer.lengths),
        records,
        index,
        index + 2,
      ),
    );
  }

  private addRecords(culler: Culler, records: RecordBuffer, first: number, end: number): void {
    const { state } = culler;
    let range: RecordRange | undefined;
    for (let index = first; index < end; ) {
      if (!range || range.shown > 0) range = new RecordRange(records, state.space.pixelRatio);
      index = culler.gather(range, index, end);
      if (range.shown > 0) this.writer.add(culler.drawOf(range));
      const traits = culler.hostTraits;
      if (traits === undefined) continue;
      const flags = records.flags[index];
      if (flags & NESTED)
        this.addNested(records.nodeAt(index), flags & ANCHORED ? anchored(records, index, state) : state);
      else if (flags & PAIRED && state.seam === 0) this.addPair(records, index++, culler);
      else this.addRecord(records, index, traits, culler);
      index++;
    }
  }

  private addNested(node: SceneNode, outer: DrawState): void {
    const { matrix, space, scissor } = outer;
    if (!node.extent.reaches(scissor, matrix, space.pixelRatio, spareIn(space))) return;
    if (!(node instanceof Shape)) this.effects.addGroup(node as Group, outer);
    else {
      const state = { ...outer, matrix: node.placedIn(matrix, space.pixelRatio) };
      const group = node.hasEffects ? this.options.cache.standIns.of(node) : node.parts;
      // A road's name is mostly one arrangement, and there are hundreds of them.
      const only = group?.members.count === 1 && group.isPlain ? group.members.leaves[0].nodes[0] : undefined;
      if (only instanceof Arrangement) this.addArranged(only, state);
      else if (group) this.effects.addGroup(group, state);
      else if (node instanceof Arrangement) this.addArranged(node, state);
      else this.addInstances(node as Instances, state);
    }
  }

  /** Adds a shape that the host places. */
  private addRecord(records: RecordBuffer, index: number, traits: number, { state, zoom }: Culler): void {
    const shape = records.nodeAt(index) as Shape;
    const tile = shape instanceof Instances ? undefined : tileOf(shape.paint);
    const draw = this.placer.placeRecord(records, index, tile ? traits | TRAITS.CLIP : traits, state, zoom);
    if (draw && !(tile && this.addRepeats(draw, shape, tile, state))) this.addShape(draw, records, index, state);
  }

  /** Paints a shape with the repeats of a pattern, as a layer that it clips. Returns false if an image is to be used instead. */
  private addRepeats(clip: Draw, shape: Shape, tile: Group, outer: DrawState): boolean {
    const toPixels = multiply(this.placer.matrix, (shape.paint as ImagePaint).fromUnit);
    const { box } = clip;
    if (!showsLarge(toPixels) || outer.mosaic) return false;
    if (outer.isRepeated) {
      if (this.nestedPixels < areaOf(box)) return false;
      this.nestedPixels -= Math.max(areaOf(box), MIN_NESTED_PIXELS);
    }
    const flags = clip.command | seamBitsOf(outer) | (shape.alpha === 1 ? CLIP_ONLY : 0);
    clip.command = BEGIN | flags;
    this.writer.open(clip);
    const inner = { ...outer, scissor: box, isRepeated: true };
    const inTile = transformRect(shape.outline.box, (shape.paint as ImagePaint).toUnit as Matrix);
    // A shape that lies in one tile is that tile's only clip. Repeats meet along their own clips, where no seam may show.
    if (shape.outline.pixelReach === 0 && !tile.members.blends && encloses(UNIT_SQUARE, inflate(inTile, -1e-9)))
      this.effects.addGroup(tile, { ...inner, matrix: toPixels });
    else
      this.writer.inSeam(true, inner, (state) => {
        for (const matrix of repeatsIn(box, toPixels))
          this.effects.addLayer(tileLayer(tile), { ...state, matrix }, (inner) => this.effects.addGroup(tile, inner));
      });
    this.writer.close(new Draw(END | flags, box, clip.shift).fade(shape.alpha));
    return true;
  }

  /** Paints and adds the draw that the placer has just made. */
  private addShape(draw: Draw, records: RecordBuffer, index: number, state: DrawState): void {
    const shape = records.nodeAt(index) as Shape;
    writePaint(records, index, paint, 0);
    draw.command |= seamBitsOf(state) | (paint[0] & OPAQUE);
    draw.redGreen = paint[1];
    draw.blueAlpha = paint[2];
    if (typeof shape.paint !== 'string' && !(shape instanceof Instances && shape.copies.colors)) {
      const { box, pixelReach } = shape.outline;
      draw.shading = shadingOf(
        shape.paint,
        inflate(box, pixelReach > 0 ? 1e100 : 0),
        this.placer.matrix,
        draw.box,
        this.options.imageBias,
        state.isRepeated,
      );
      // A degenerate paint paints nothing.
      if (!draw.shading) draw.redGreen = draw.blueAlpha = 0;
      draw.command = (draw.command & ~OPAQUE) | (draw.shading ? SHADED : 0);
    }
    if (draw.shading?.kind === IMAGE) this.list.images.push({ bitmap: draw.shading.bitmap, box: draw.box });
    const strips = splitIntoStrips(draw);
    if (!strips) this.writer.addCounted(draw);
    else for (const strip of strips) this.writer.addCounted(strip);
  }
}

/** Plans a window of a space. `view` goes from the refreshed scene to the space's pixels. */
export function planScene(scene: Group, view: Matrix, space: Space, window: Rect, options: PlanOptions): DisplayList {
  const planner = new Planner(window, options);
  const hidden = hiddenIn(scene, view, space.pixelRatio);
  const root = {
    group: scene,
    matrix: scene.placedIn(view, space.pixelRatio),
    background: options.background,
    depth: 0,
  };
  planner.effects.addGroup(scene, {
    matrix: view,
    space,
    scissor: intersect(window, space.pane),
    seam: 0,
    hidden,
    root,
  });
  return planner.list;
}
