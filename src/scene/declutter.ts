// Decides which labels and markers of a decluttering group give way to others.
//
// The answer depends only on the scene and on the scale and angle of the view, and never on an earlier frame. So a pan changes
// nothing, and every renderer, pick and export agrees. The scale goes in steps, so that a zoom decides again only now and then.
import { isSameMatrix, type Matrix, withShift } from '../base/matrix.js';
import { includeRect, inflate, moved, type Rect, scaleRect } from '../base/rect.js';
import type { Group } from './group.js';
import { type Footprint, type SceneNode, USES } from './node.js';
import { Shape } from './shape.js';
import { groupsUsing } from './walk.js';

/** @internal The nodes that decluttering hides. It is the same object for as long as those stay the same. */
export type Hidden = ReadonlySet<SceneNode>;
/** @internal */
export const NONE_HIDDEN: Hidden = /* @__PURE__ */ new Set();

const STEPS_PER_OCTAVE = 8;
const STEP = 2 ** (1 / STEPS_PER_OCTAVE);
/** In CSS pixels: what each keeps clear around itself, and the side of a square of the grid. */
const PADDING = 0.5;
const SQUARE = 64;
/** A box that spans more squares than this is kept in a list, which every other is tested against. */
const MAX_SQUARES = 256;
/** This many views of one group can take turns. */
const MAX_KEPT = 4;

const meet = (a: Rect, b: Rect): boolean => a.xMin < b.xMax && a.yMin < b.yMax && b.xMin < a.xMax && b.yMin < a.yMax;

/** The boxes that have been given room, in a grid that has no end. */
class Taken {
  private readonly squares = new Map<number, Rect[]>();
  private readonly all: Rect[] = [];
  private readonly large: Rect[] = [];

  meets(box: Rect): boolean {
    const keys = keysOf(box);
    const isMet = (boxes: readonly Rect[] | undefined): boolean => Boolean(boxes?.some((other) => meet(box, other)));
    return keys ? isMet(this.large) || keys.some((key) => isMet(this.squares.get(key))) : isMet(this.all);
  }

  add(box: Rect): void {
    const keys = keysOf(box);
    this.all.push(box);
    if (!keys) this.large.push(box);
    for (const key of keys ?? []) if (!this.squares.get(key)?.push(box)) this.squares.set(key, [box]);
  }
}

/** Squares that lie far apart may share a key, which costs only a test. */
function keysOf({ xMin, yMin, xMax, yMax }: Rect): number[] | undefined {
  const [left, top] = [Math.floor(xMin / SQUARE), Math.floor(yMin / SQUARE)];
  const [columns, rows] = [Math.floor(xMax / SQUARE) - left + 1, Math.floor(yMax / SQUARE) - top + 1];
  if (!(columns * rows <= MAX_SQUARES)) return undefined;
  const keys: number[] = [];
  for (let x = 0; x < columns; x++)
    for (let y = 0; y < rows; y++) keys.push((((left + x) & 0x7fff) << 15) | ((top + y) & 0x7fff));
  return keys;
}

/** Zooming in through a step is like shrinking each box towards its anchor, so these hold for the whole step. */
function roomOf({ x, y, boxes }: Footprint): Rect[] {
  return boxes.map((box) => {
    const swept = scaleRect(box, 1 / STEP);
    includeRect(swept, box);
    return moved(inflate(swept, PADDING), x, y);
  });
}

interface Candidate {
  readonly node: SceneNode;
  readonly outer: Matrix;
}

const rooms = /* @__PURE__ */ new WeakMap<
  SceneNode,
  { readonly revision: number; readonly outer: Matrix; readonly room?: Rect[] }
>();

/** Undefined if it shows nothing. When a tile arrives, all the others need the room that they did before. */
function roomFor({ node, outer }: Candidate): Rect[] | undefined {
  const known = rooms.get(node);
  if (known?.revision === node.revision && isSameMatrix(known.outer, outer)) return known.room;
  const footprint = node.footprint(outer);
  const room = footprint && roomOf(footprint);
  rooms.set(node, { revision: node.revision, outer: [...outer], room });
  return room;
}

function gather(group: Group, matrix: Matrix, candidates: Candidate[]): void {
  for (const leaf of group.members.leaves) {
    // All that keeps its size has a margin.
    for (const node of leaf.extent.margin > 0 ? leaf.nodes : []) {
      if (node.extent.margin === 0) continue;
      if (node.keepsSize) candidates.push({ node, outer: matrix });
      else if (!(node instanceof Shape)) gather(node as Group, node.placedIn(matrix), candidates);
    }
  }
}

/** Each takes its room in the order of priority. Among equals the earlier wins, so a tile that arrives displaces none of them. */
function decide(group: Group, matrix: Matrix): Set<SceneNode> {
  const candidates: Candidate[] = [];
  gather(group, matrix, candidates);
  const hidden = new Set<SceneNode>();
  const taken = new Taken();
  for (const candidate of candidates.sort((a, b) => b.node.priority - a.node.priority)) {
    const { node } = candidate;
    const room = roomFor(candidate);
    if (!room || room.some((box) => taken.meets(box))) hidden.add(node);
    else for (const box of room) taken.add(box);
  }
  return hidden;
}

interface Decision {
  readonly matrix: Matrix;
  readonly shapeRevision: number;
  readonly hidden: Hidden;
}

const decisions = /* @__PURE__ */ new WeakMap<Group, readonly Decision[]>();
const unions = /* @__PURE__ */ new WeakMap<Group, { readonly parts: readonly Hidden[]; readonly hidden: Hidden }>();

const isSame = (a: Hidden, b: Hidden): boolean => a.size === b.size && [...a].every((node) => b.has(node));

function hiddenWithin(group: Group, m: Matrix): Hidden {
  const scale = Math.sqrt(Math.abs(m[0] * m[3] - m[1] * m[2]));
  if (!(scale > 0 && scale < Infinity)) return NONE_HIDDEN;
  const stepped = STEP ** Math.floor(STEPS_PER_OCTAVE * Math.log2(scale) + 1e-6);
  const matrix = withShift(m, 0, 0, stepped / scale);
  const { shapeRevision } = group.members;
  const kept = decisions.get(group) ?? [];
  const known = kept.find(
    (each) =>
      each.shapeRevision === shapeRevision &&
      each.matrix.every((entry, i) => Math.abs(entry - matrix[i]) <= 1e-9 * stepped),
  );
  if (known) return known.hidden;
  const fresh = decide(group, matrix);
  const hidden = kept[0] && isSame(kept[0].hidden, fresh) ? kept[0].hidden : fresh;
  decisions.set(group, [
    { matrix, shapeRevision, hidden },
    ...kept.filter((each) => each.shapeRevision === shapeRevision).slice(0, MAX_KEPT - 1),
  ]);
  return hidden;
}

/** @internal What is hidden in a refreshed scene, under a view that leads to pixels of which `pixelRatio` make a CSS pixel. */
export function hiddenIn(scene: Group, view: Matrix, pixelRatio = 1): Hidden {
  if (!(scene.uses & USES.DECLUTTER)) return NONE_HIDDEN;
  const parts: Hidden[] = [];
  // The outermost group decides for any others inside it.
  for (const { group, matrix } of groupsUsing(
    USES.DECLUTTER,
    scene,
    withShift(view, 0, 0, 1 / pixelRatio),
    ({ declutter }) => !declutter,
  ))
    if (group.declutter) parts.push(hiddenWithin(group, matrix));
  if (parts.length < 2) return parts[0] ?? NONE_HIDDEN;
  const known = unions.get(scene);
  if (known?.parts.length === parts.length && parts.every((part, i) => part === known.parts[i])) return known.hidden;
  const hidden = new Set(parts.flatMap((part) => [...part]));
  unions.set(scene, { parts, hidden });
  return hidden;
}
