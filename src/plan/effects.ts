// Wraps a group's members in its effects: shadows, opacity, blending, clip, mask, backdrop and filter, from the outside in.
import { invert, multiply } from '../base/matrix.js';
import { areaOf, encloses, intersect, roundOut, transformRect } from '../base/rect.js';
import { type BlurredBox, type BoxBlurs, boxBlursOf } from '../filter/box-blur.js';
import type { Filter } from '../filter/graph.js';
import { planBackdrop, planFilter } from '../filter/planner.js';
import { rectOf } from '../geometry/rounded-box.js';
import { isUnbounded, LAYER_MODES, MASK_TYPES } from '../scene/blend-modes.js';
import type { Group } from '../scene/group.js';
import { type SceneNode, USES } from '../scene/node.js';
import type { Shape } from '../scene/shape.js';
import { BEGIN, CLIP_ONLY, END, END_MASK, FILL, MODE_SHIFT, SHADED, UNBOUNDED } from './commands.js';
import type { DisplayList, ListedFilter } from './display-list.js';
import { Draw, packPair } from './draw.js';
import { type DrawState, type Layer, type PlanOptions, plainLayer, seamBitsOf } from './draw-state.js';
import type { ListWriter } from './list-writer.js';
import type { Placer } from './placer.js';
import { boxShading, filterShading, hostFilterShading } from './shading.js';

/**
 * A backdrop is drawn again for its filter, with any other backdrop filters in it. So a pile of them would double the work with
 * each one. Those that lie deeper than this in the pile are seen unfiltered through the top one.
 */
const MAX_BACKDROP_DEPTH = 3;
const COPY = /* @__PURE__ */ LAYER_MODES.indexOf('copy');

type Add = (state: DrawState) => void;

/** The member of a group that is or holds a node. Undefined if the node is not inside the group. */
export function memberTowards(group: Group, node: SceneNode): SceneNode | undefined {
  let member: SceneNode | undefined = node;
  while (member && member.owner !== group) member = member.owner;
  return member === group.masking?.content ? undefined : member;
}

export class EffectPlanner {
  constructor(
    private readonly list: DisplayList,
    private readonly writer: ListWriter,
    private readonly placer: Placer,
    private readonly options: PlanOptions,
    /** Adds what a group holds, with none of its effects. The state is in its own coordinates. */
    private readonly addMembers: (group: Group, state: DrawState) => void,
  ) {}

  /** Adds a refreshed group, with its own transform and effects. */
  addGroup(group: Group, outer: DrawState): void {
    if (!group.shown || (group.alpha === 0 && !isUnbounded(group.blend))) return;
    // Only clips and opacity can be solved together with a seamless group. Any other layer starts afresh inside.
    const isExact = group.isNormal && !group.masking && !group.effect && !group.backdropEffect && !seesThrough(group);
    const state = {
      ...outer,
      matrix: group.placedIn(outer.matrix, outer.space.pixelRatio),
      seam: isExact ? outer.seam : 0,
    };
    if (!group.shadowList) {
      this.addBody(group, group, state, isExact);
      return;
    }
    const { under, over } = this.options.cache.shadows.of(group);
    const { clipShape, masking, isolates, members } = group;
    const addAll: Add = (inner) => {
      this.addGroup(under, { ...inner, seam: 0 });
      this.addBody(group, { ...plainLayer('normal'), clipShape, masking, isolates, members }, inner, isExact);
      if (!(inner.upTo && memberTowards(group, inner.upTo))) this.addGroup(over, { ...inner, seam: 0 });
    };
    if (group.alpha === 1 && group.isNormal) addAll(state);
    else this.addLayer(plainLayer(group.blend, group.alpha), { ...state, seam: 0 }, addAll);
  }

  /** Adds one source of a filter. `state` leads from the coordinates of the filter's group to the source's texels. */
  addSource({ group, hidden, backdrop }: ListedFilter, given: Pick<DrawState, 'matrix' | 'space' | 'scissor'>): void {
    const root = backdrop
      ? { ...backdrop, matrix: multiply(given.matrix, backdrop.matrix) }
      : { group, matrix: given.matrix, depth: 0 };
    if (backdrop?.background) {
      const [r, g, b, a] = backdrop.background;
      const ground = new Draw(FILL, given.scissor, given.space.shift);
      this.writer.addCounted(Object.assign(ground, { redGreen: packPair(r, g), blueAlpha: packPair(b, a) }));
    }
    if (!backdrop || root.group !== group)
      this.addMembers(root.group, { ...given, matrix: root.matrix, seam: 0, hidden, root, upTo: backdrop && group });
  }

  /** Adds a group's content as its filter leaves it. */
  addFiltered(group: Group, { matrix, space, scissor, hidden }: DrawState, alpha: number): void {
    const { cache, filterCache, rangeLength, imageBias = 0 } = this.options;
    const { images } = cache.facts.of(group);
    const filter = filterCache
      ? filterCache.plan({ group, matrix, space, scissor, images, imageBias, hidden })
      : planFilter(group, matrix, space, scissor);
    if (!filter) return;
    const draw = new Draw(FILL | SHADED, filter.box, space.shift).fade(alpha);
    if (rangeLength > 0 && group.effect?.drawOnCpu) draw.shading = hostFilterShading(filter, matrix, space, imageBias);
    else {
      draw.shading = filterShading(filter);
      this.list.filters.push({ ...filter, hidden });
    }
    for (const bitmap of images) this.list.images.push({ bitmap, box: filter.box });
    this.writer.add(draw);
  }

  addLayer(layer: Layer, state: DrawState, addContent: Add): void {
    const { writer } = this;
    const { space, scissor } = state;
    const { clipShape, masking } = layer;
    const onlyClips = seesThrough(layer) || (layer.isNormal && layer.alpha === 1 && !masking && !layer.members.blends);
    if (onlyClips && clipShape && cutsNothing(clipShape, state)) {
      addContent(state);
      return;
    }
    const begin = clipShape ? this.placer.placeClip(clipShape, state) : new Draw(0, scissor, space.shift);
    if (!begin) return;
    const clearsAll = isUnbounded(layer.blend);
    // Such a layer starts as a copy of what is beneath, and takes its place within the clip.
    const isCopy = seesThrough(layer);
    const mode = (isCopy ? COPY : layer.isNormal ? 0 : LAYER_MODES.indexOf(layer.blend)) << MODE_SHIFT;
    const flags = begin.command | seamBitsOf(state) | (onlyClips ? CLIP_ONLY : 0);
    begin.command = BEGIN | flags | (isCopy ? mode : 0);
    const first = writer.open(begin);
    addContent({ ...state, scissor: begin.box });
    if (!clearsAll && !writer.fit(first)) return;
    const { box } = begin;
    if (masking) {
      // A mask spans all the content, since it clears whatever it does not cover.
      const { content, type } = masking;
      writer.open(new Draw(BEGIN, box, space.shift));
      const root = {
        group: content,
        matrix: content.placedIn(state.matrix, space.pixelRatio),
        depth: state.root?.depth ?? 0,
      };
      this.addGroup(content, { ...state, scissor: box, root });
      writer.close(new Draw(END_MASK | (MASK_TYPES.indexOf(type) << MODE_SHIFT), box, space.shift));
    }
    writer.close(new Draw(END | flags | mode | (clearsAll ? UNBOUNDED : 0), box, space.shift).fade(layer.alpha));
  }

  /** Adds all of a group but its shadows. `layer` has those of its effects that are still to be applied. */
  private addBody(group: Group, layer: Layer, state: DrawState, isExact: boolean): void {
    const { effect, backdropEffect } = group;
    const silhouette = effect && this.options.cache.facts.of(group).silhouette;
    const blurs = silhouette && boxBlursOf((effect as Filter).primitives, silhouette, state.matrix);
    const isRoot = group.uses & USES.BACKDROPS && group.standsApart;
    const addContent: Add = (outer) => {
      if (backdropEffect) this.addBackdrop(group, outer);
      const inner = isRoot ? { ...outer, root: { group, matrix: outer.matrix, depth: outer.root?.depth ?? 0 } } : outer;
      if (blurs) this.addBoxBlurs(group, blurs, inner);
      else if (effect) this.addFiltered(group, inner, 1);
      else this.addMembers(group, inner);
    };
    const onlyFilters = effect && layer.isNormal && !layer.clipShape && !layer.masking && !backdropEffect;
    if (!group.needsLayer || (onlyFilters && layer.alpha === 1)) addContent(state);
    else if (onlyFilters && !blurs) this.addFiltered(group, state, layer.alpha);
    else if (isExact && layer.clipShape)
      this.writer.inSeam(group.seamless, state, (inner) => this.addLayer(layer, inner, addContent));
    else this.addLayer(layer, state, addContent);
  }

  /** Adds what lies beneath a group, as its backdrop filter leaves it. The group's own layer is open. */
  private addBackdrop(group: Group, state: DrawState): void {
    const { matrix, space, root, hidden } = state;
    const toLocal = invert(matrix);
    const { extent } = group.clipShape ?? group.members;
    if (!root || root.depth === MAX_BACKDROP_DEPTH || !toLocal || extent.isEmpty) return;
    const scissor = intersect(state.scissor, roundOut(extent.inPixels(matrix, space.pixelRatio)));
    const filter = areaOf(scissor) > 0 && planBackdrop(group, matrix, space, scissor);
    if (!filter) return;
    const addResult = (): void => {
      this.list.filters.push({
        ...filter,
        hidden,
        backdrop: { ...root, matrix: multiply(toLocal, root.matrix), depth: root.depth + 1 },
      });
      this.writer.add(
        Object.assign(new Draw(FILL | SHADED, filter.box, space.shift), { shading: filterShading(filter) }),
      );
    };
    if (group.clipShape) addResult();
    else
      this.addLayer(
        { ...plainLayer('normal'), masking: { content: this.options.cache.masks.of(group), type: 'alpha' } },
        state,
        addResult,
      );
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
    this.writer.addCounted(draw);
  }
}

/** Whether a clip is an upright rectangle around the whole pane, as that of a page or a canvas mostly is. */
function cutsNothing({ outline, matrix: own }: Shape, { matrix: outer, space }: DrawState): boolean {
  const rect = outline.style.union ? undefined : rectOf(outline.path);
  const m = multiply(outer, own);
  return rect !== undefined && m[1] === 0 && m[2] === 0 && encloses(transformRect(rect, m), space.pane);
}

/** Whether it has a clip through which blend modes reach what is beneath. */
function seesThrough({ clipShape, isolates, members }: Layer): boolean {
  return clipShape !== undefined && !isolates && members.blends;
}
