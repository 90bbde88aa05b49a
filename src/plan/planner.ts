// Walks a refreshed scene, and lists the draws that show in a window. It reads the scene and never edits it.
//
// Control runs one way. The planner asks the culler for the next range of records that the GPU can place. Whatever the
// culler stops at goes to the placer, or is a subgroup that the planner enters.

import { type Matrix, maxStretch, multiply } from '../base/matrix.js';
import { areaOf, emptyRect, includeRect, inflate, intersect, type Rect, roundOut } from '../base/rect.js';
import { type Space, spareIn } from '../base/space.js';
import { ListLengths, TILE_SHIFT } from '../base/tiles.js';
import { type BlurredBox, type BoxBlurs, boxBlursOf } from '../filter/box-blur.js';
import type { Filter } from '../filter/graph.js';
import { planFilter } from '../filter/planner.js';
import { Encoding } from '../prepare/encoding.js';
import type { LeafRecords } from '../prepare/leaf-records.js';
import { NESTED, type RecordBuffer } from '../prepare/records.js';
import { TRAITS } from '../prepare/route.js';
import { AT_REST } from '../prepare/scheduler.js';
import { isUnbounded, LAYER_MODES, MASK_TYPES } from '../scene/blend-modes.js';
import type { Group } from '../scene/group.js';
import type { ImagePaint } from '../scene/image.js';
import { Instances } from '../scene/instances.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { BEGIN, CLIP_ONLY, END, END_MASK, FILL, MAX_SEAM, MODE_SHIFT, OPAQUE, SHADED, UNBOUNDED } from './commands.js';
import { Culler } from './culler.js';
import { DisplayList } from './display-list.js';
import { Draw, writePaint } from './draw.js';
import { type DrawState, type Layer, type PlanOptions, plainLayer, seamBitsOf } from './draw-state.js';
import { Placer } from './placer.js';
import { RecordRange } from './range.js';
import { repeatsIn, tileLayer, tileOf } from './repeats.js';
import { boxShading, filterShading, hostFilterShading, IMAGE, shadingOf, showsLarge } from './shading.js';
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

export class Planner {
  readonly list: DisplayList;
  private readonly placer: Placer;
  private readonly listLengths: ListLengths;
  private nestedPixels: number;
  private depth = 0;
  private seams = 0;
  /** Where the outermost open seamless group starts among the draws. */
  private seamStart = Infinity;

  constructor(
    window: Rect,
    private readonly options: PlanOptions,
  ) {
    const scheduler = options.live?.scheduler;
    const batches = Math.max(areaOf(window) / LEAST_PART_PIXELS, 1);
    this.list = new DisplayList(window, new Encoding(batches * (scheduler?.maxLoad ?? 0)));
    this.placer = new Placer(options, this.list.encoding);
    this.listLengths = new ListLengths(window);
    this.nestedPixels = NESTED_COVERS * Math.max(areaOf(window), MIN_NESTED_PIXELS);
    scheduler?.startList();
  }

  /** Adds a refreshed group, with its own transform and effects. */
  addGroup(group: Group, outer: DrawState): void {
    if (!group.shown || (group.alpha === 0 && !isUnbounded(group.blend))) return;
    // Only clips and opacity can be solved together with a seamless group. Any other layer starts afresh inside.
    const isExact = group.isNormal && !group.masking && !group.effect;
    const state = {
      ...outer,
      matrix: group.placedIn(outer.matrix, outer.space.pixelRatio),
      seam: isExact ? outer.seam : 0,
    };
    const silhouette = group.effect && this.options.cache.factsOf(group).silhouette;
    const blurs = silhouette && boxBlursOf((group.effect as Filter).primitives, silhouette, state.matrix);
    const addContent = (inner: DrawState): void => {
      if (blurs) this.addBoxBlurs(group, blurs, inner);
      else if (group.effect) this.addFiltered(group, inner, 1);
      else this.addMembers(group, inner);
    };
    const onlyFilters = group.effect && group.isNormal && !group.clipShape && !group.masking;
    if (!group.needsLayer || (onlyFilters && group.alpha === 1)) addContent(state);
    else if (onlyFilters && !blurs) this.addFiltered(group, state, group.alpha);
    else if (isExact && group.clipShape)
      this.inSeam(group.seamless, state, (inner) => this.addLayer(group, inner, addContent));
    else this.addLayer(group, state, addContent);
  }

  /** Adds what a group holds, with none of its effects. `outer` is in its own coordinates. */
  addMembers(group: Group, outer: DrawState): void {
    this.inSeam(group.seamless, outer, (state) => {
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

  /** Adds a group's content as its filter leaves it. */
  addFiltered(group: Group, { matrix, space, scissor }: DrawState, alpha: number): void {
    const { cache, filterCache, rangeLength, imageBias = 0 } = this.options;
    const { images } = cache.factsOf(group);
    const filter = filterCache
      ? filterCache.plan({ group, matrix, space, scissor, images, imageBias })
      : planFilter(group, matrix, space, scissor);
    if (!filter) return;
    const draw = new Draw(FILL | SHADED, filter.box, space.shift).fade(alpha);
    if (rangeLength > 0 && group.effect?.drawOnCpu) draw.shading = hostFilterShading(filter, matrix, space, imageBias);
    else {
      draw.shading = filterShading(filter);
      this.list.filters.push(filter);
    }
    for (const bitmap of images) this.list.images.push({ bitmap, box: filter.box });
    this.addDraw(draw);
  }

  /** Adds a filter's result in closed form. */
  private addBoxBlurs(group: Group, { layers, isLinear }: BoxBlurs, outer: DrawState): void {
    const add = (layer: BlurredBox | 'content', state: DrawState): void =>
      layer === 'content' ? this.addMembers(group, state) : this.addBlurredBox(layer, state);
    if (!isLinear) for (const layer of layers) add(layer, outer);
    else
      this.addLayer(plainLayer('normal'), outer, (state) => {
        add(layers[0], state);
        for (const layer of layers.slice(1))
          this.addLayer(plainLayer('linear-normal'), state, (inner) => add(layer, inner));
      });
  }

  private addBlurredBox(blurred: BlurredBox, { scissor, space }: DrawState): void {
    const box = intersect(roundOut(blurred.clip), scissor);
    if (areaOf(box) === 0) return;
    const draw = new Draw(FILL | SHADED, box, space.shift).fade(blurred.color[3]);
    draw.shading = boxShading(blurred);
    this.addCounted(draw);
  }

  /** Calls `add` with a state that is in a seamless group, if `isSeamless` starts one. */
  private inSeam(isSeamless: boolean, state: DrawState, add: (state: DrawState) => void): void {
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

  private addLayer(group: Layer, state: DrawState, addContent: (state: DrawState) => void): void {
    const { draws } = this.list;
    const { space, scissor } = state;
    const { clipShape, masking } = group;
    const begin = clipShape ? this.placer.placeClip(clipShape, state) : new Draw(0, scissor, space.shift);
    if (!begin) return;
    const clearsAll = isUnbounded(group.blend);
    const onlyClips = group.isNormal && group.alpha === 1 && !masking && !group.members.blends;
    const flags = begin.command | seamBitsOf(state) | (onlyClips ? CLIP_ONLY : 0);
    begin.command = BEGIN | flags;
    const first = this.open(begin);
    addContent({ ...state, scissor: begin.box });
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
      this.open(new Draw(BEGIN, box, space.shift));
      this.addGroup(masking.content, { ...state, scissor: box });
      this.close(new Draw(END_MASK | (MASK_TYPES.indexOf(masking.type) << MODE_SHIFT), box, space.shift));
    }
    const mode = group.isNormal ? 0 : LAYER_MODES.indexOf(group.blend);
    this.close(
      new Draw(END | flags | (mode << MODE_SHIFT) | (clearsAll ? UNBOUNDED : 0), box, space.shift).fade(group.alpha),
    );
  }

  private cullerFor(node: SceneNode, state: DrawState): Culler {
    const zoom = this.options.live?.scheduler.zoomOf(node, state.matrix, state.space) ?? AT_REST;
    return new Culler(state, zoom, this.options, this.list.encoding, this.listLengths);
  }

  private addLeaves(group: Group, state: DrawState): void {
    const { scissor, matrix, space } = state;
    const { cache, live, isPartial = false } = this.options;
    const culler = this.cullerFor(group, state);
    for (const { leaf, nodes } of group.members.near(scissor, spareIn(space), matrix, space.pixelRatio, isPartial)) {
      const records = cache.recordsOf(leaf) as LeafRecords;
      culler.open(records);
      const { first, end } = nodes ? records.recordsOf(nodes) : { first: 0, end: records.count };
      this.addRecords(culler, records, first, end);
      if (culler.zoom.nextStep !== 1) live?.scheduler.flattenAhead(records, culler.zoom.nextStep);
    }
  }

  private addInstances(instances: Instances, state: DrawState): void {
    const culler = this.cullerFor(instances, state);
    const records = this.options.cache.recordsOf(instances);
    culler.open(records);
    this.addRecords(culler, records, 0, records.count);
  }

  private addRecords(culler: Culler, records: RecordBuffer, first: number, end: number): void {
    const { state } = culler;
    let range: RecordRange | undefined;
    for (let index = first; index < end; ) {
      if (!range || range.shown > 0) range = new RecordRange(records, state.space.pixelRatio);
      index = culler.gather(range, index, end);
      if (range.shown > 0) this.addDraw(culler.drawOf(range));
      const traits = culler.hostTraits;
      if (traits === undefined) continue;
      if (records.flags[index] & NESTED) this.addNested(records.nodeAt(index), state);
      else this.addRecord(records, index, traits, culler);
      index++;
    }
  }

  private addNested(node: SceneNode, outer: DrawState): void {
    const { matrix, space, scissor } = outer;
    if (!node.extent.reaches(scissor, matrix, space.pixelRatio, spareIn(space))) return;
    if (!(node instanceof Shape)) this.addGroup(node as Group, outer);
    else {
      const state = { ...outer, matrix: node.placedIn(matrix, space.pixelRatio) };
      if (node.parts) this.addGroup(node.parts, state);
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
    this.open(clip);
    // The repeats meet along their clips, where no seam may show.
    this.inSeam(true, { ...outer, scissor: box, isRepeated: true }, (state) => {
      for (const matrix of repeatsIn(box, toPixels))
        this.addLayer(tileLayer(tile), { ...state, matrix }, (inner) => this.addGroup(tile, inner));
    });
    this.close(new Draw(END | flags, box, clip.shift).fade(shape.alpha));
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
    if (!strips) this.addCounted(draw);
    else for (const strip of strips) this.addCounted(strip);
  }

  /** Adds a draw, and ends the batch there if some tile's list has grown long. */
  private addCounted(draw: Draw): void {
    const { xMin, yMin, xMax, yMax } = draw.box;
    const column = (xMin + xMax + 2 * draw.shift.x) >> (TILE_SHIFT + 1);
    const row = (yMin + yMax + 2 * draw.shift.y) >> (TILE_SHIFT + 1);
    draw.endsBatch = this.listLengths.add(column, row, ((xMax - xMin) * (yMax - yMin)) >> (2 * TILE_SHIFT));
    this.addDraw(draw);
  }

  /** Returns the index of the first draw inside the layer. */
  private open(begin: Draw): number {
    this.list.maxDepth = Math.max(this.list.maxDepth, ++this.depth);
    this.addDraw(begin);
    return this.list.draws.length;
  }

  private close(end: Draw): void {
    this.depth--;
    this.addDraw(end);
  }

  private addDraw(draw: Draw): void {
    draw.isWithinSeam = this.list.draws.length > this.seamStart;
    this.list.draws.push(draw);
  }
}

/** Plans a window of a space. `view` goes from the refreshed scene to the space's pixels. */
export function planScene(scene: Group, view: Matrix, space: Space, window: Rect, options: PlanOptions): DisplayList {
  const planner = new Planner(window, options);
  planner.addGroup(scene, { matrix: view, space, scissor: intersect(window, space.pane), seam: 0 });
  return planner.list;
}
