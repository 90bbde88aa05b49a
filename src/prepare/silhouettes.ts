// Redraws the area that a node covers in one colour, grown or shrunk. Shadows are made of these.
import { keepsAngles, maxStretch } from '../base/matrix.js';
import { encloses, longerSide } from '../base/rect.js';
import { combine, outlineStroke } from '../geometry/combine.js';
import { Path } from '../geometry/path.js';
import { subpathsOf } from '../geometry/path-builder.js';
import { CURVE, coordCount, type PathData } from '../geometry/path-data.js';
import { type RoundedBox, roundedBoxOf } from '../geometry/rounded-box.js';
import { isRoundAllOver } from '../geometry/stroke/style.js';
import type { StrokeGeometry } from '../geometry/style.js';
import { Arrangement } from '../scene/arrangement.js';
import { Group } from '../scene/group.js';
import { Instances } from '../scene/instances.js';
import type { SceneNode } from '../scene/node.js';
import { Shape } from '../scene/shape.js';
import { silhouetteOf } from './group-facts.js';

/** As a share of a path's size, for the few silhouettes that are flattened once for every view. */
const TOLERANCE = 1e-4;
const MAX_BOX_VERBS = 12;

/** By CSS's rule, in which a corner that is nearly sharp stays so. */
function grownBox({ x, y, halfWidth, halfHeight, radius }: RoundedBox, spread: number): Path {
  const [across, down] = [halfWidth + spread, halfHeight + spread];
  if (across <= 0 || down <= 0) return new Path();
  const isPill = radius >= Math.min(halfWidth, halfHeight) * 0.999;
  const growth = radius < spread && !isPill ? spread * (1 + (radius / spread - 1) ** 3) : spread;
  return new Path().roundRect(x - across, y - down, 2 * across, 2 * down, Math.max(radius + growth, 0));
}

/** A box with corners of several kinds keeps its sharp ones. Anything else grows as a disc rolls round it. */
function joinFor({ verbs, verbCount, coords }: PathData): 'miter' | 'round' {
  if (verbCount > MAX_BOX_VERBS) return 'round';
  for (let i = 1, at = 2; i < verbCount; at += coordCount(verbs[i++]))
    if (verbs[i] !== CURVE && coords[at] !== coords[at - 2] && coords[at + 1] !== coords[at - 1]) return 'round';
  return 'miter';
}

const rimOf = (path: Path, spread: number): StrokeGeometry => ({
  width: 2 * Math.abs(spread),
  join: joinFor(path.builder.data),
  miterLimit: 1.5,
  cap: 'round',
});

/** The area of a shape as one path to be filled, grown by `spread`. */
function grownPath({ path, form: { stroke, rule } }: Shape, spread: number): Path {
  const box = stroke ? undefined : roundedBoxOf(path.builder.data);
  if (box) return grownBox(box, spread);
  const tolerance = TOLERANCE * (longerSide(path.builder.data.bounds) + (stroke?.width ?? 0)) || 1;
  const area = stroke
    ? outlineStroke(path, { ...stroke, tolerance })
    : combine(path, new Path(), 'union', { rule, tolerance });
  const rim = outlineStroke(area, { ...rimOf(area, spread), tolerance });
  return combine(area, rim, spread > 0 ? 'union' : 'subtract', { tolerance });
}

/** Makes silhouettes in one opaque colour. */
export class Silhouettes {
  /** Glyphs and markers share their paths, so each is grown once. */
  private readonly grown = new Map<unknown, Map<number, Path>>();

  constructor(private readonly color: string) {}

  /** Adds the silhouette of a refreshed group's content. `target` and `spread` are in the group's own coordinates. */
  addContent(target: Group, group: Group, spread: number): void {
    const { clipShape, masking } = group;
    const found = masking ? undefined : silhouetteOf(group, () => true);
    const base = found && keepsAngles(found.matrix) ? found : undefined;
    if (clipShape && group.backdropEffect) this.addShape(target, clipShape, spread);
    else if (base && !clipShape)
      target.fill(grownBox(base.box, spread / maxStretch(base.matrix)), this.color, { transform: base.matrix });
    else if (base && clipShape && this.fillsClip(group, clipShape)) this.addShape(target, clipShape, spread);
    else {
      let inner = group.seamless ? target.group({ seamless: true }) : target;
      if (clipShape) {
        inner = inner.group();
        this.addShape(inner.mask(), clipShape, spread);
      }
      if (masking) {
        inner = inner.group();
        inner.mask(masking.type).add(masking.content.clone());
      }
      for (const member of group.members) this.addNode(inner, member, spread);
    }
  }

  /** Whether the box at the bottom of a group covers all of its clip, as a card's ground does. */
  private fillsClip({ members }: Group, clip: Shape): boolean {
    const [ground] = members;
    if (!(ground instanceof Shape) || ground.parts) return false;
    const [own, wanted] = [ground.path, clip.path].map(({ builder }) => roundedBoxOf(builder.data));
    return ground.path === clip.path
      ? ground.matrix.join() === '1,0,0,1,0,0'
      : Boolean(wanted && own?.radius === 0 && ground.matrix[1] === 0 && encloses(ground.extent, clip.extent));
  }

  private addNode(target: Group, node: SceneNode, spread: number): void {
    const scale = maxStretch(node.matrix);
    if (node.extent.isEmpty || scale === 0) return;
    const own = target.group({ transform: node.matrix, fixedSize: node.isFixed && !(node instanceof Instances) });
    const content = node instanceof Shape ? node.parts : (node as Group);
    if (content) this.addContent(own, content, spread / scale);
    else this.addShape(own, node as Shape, spread / scale);
  }

  /** `target` is in the shape's own coordinates. */
  private addShape(target: Group, shape: Shape, spread: number): void {
    const { color } = this;
    const { stroke, rule, overlap } = shape.form;
    const own = shape.ownSilhouette(color, spread);
    if (own) for (const part of own) target.add(part);
    else if (shape instanceof Arrangement) target.add(this.arranged(shape, spread));
    else if (shape instanceof Instances) {
      const { positions, scales } = shape.copies;
      target.instances(spread ? this.pathOf(shape, spread) : shape.path, color, {
        rule,
        positions,
        scales,
        fixedSize: shape.isFixed,
      });
    } else if (
      stroke &&
      (spread === 0 || stroke.nonScaling || stroke.unbounded || isRoundAllOver(shape.outline.path, stroke))
    )
      target.stroke(shape.path, color, { ...stroke, overlap, width: Math.max(stroke.width + 2 * spread, 0) });
    else if (stroke || spread < 0 || (spread > 0 && roundedBoxOf(shape.outline.path)))
      target.fill(this.pathOf(shape, spread), color);
    else {
      // The stroke of a path leaves out the line that closes it for a fill.
      target.fill(shape.path, color, { rule, overlap });
      if (spread > 0) target.stroke(closed(shape.path), color, { ...rimOf(shape.path, spread), overlap });
    }
  }

  private pathOf(shape: Shape, spread: number): Path {
    const known = this.grown.get(shape.outline) ?? new Map<number, Path>();
    this.grown.set(shape.outline, known);
    if (!known.has(spread)) known.set(spread, grownPath(shape, spread));
    return known.get(spread) as Path;
  }

  private arranged({ pieces, track }: Arrangement, spread: number): Arrangement {
    const copies = pieces.map(({ node, frame }) => {
      const copy = new Group({});
      this.addNode(copy, node, spread);
      return { node: copy, frame };
    });
    return new Arrangement(copies, track);
  }
}

/** The same path with every subpath closed. */
function closed(path: Path): Path {
  const copy = new Path();
  for (const subpath of subpathsOf(path.builder.data)) {
    copy.builder.append(subpath);
    copy.closePath();
  }
  return copy;
}
