// Turns a label's marks into the shapes that are drawn in its place.
import { type Matrix, multiply } from '../base/matrix.js';
import { inflate, longerSide } from '../base/rect.js';
import { Path, pathAround } from '../geometry/path.js';
import { Arrangement, type Piece, type Track } from '../scene/arrangement.js';
import { Group } from '../scene/group.js';
import { colorOf, type Paint, type Shape } from '../scene/shape.js';
import { BrowserText } from './browser-text.js';
import type { Mark } from './marks.js';
import type { TextStyle } from './options.js';

/** Adds one node to a group, with a transform. */
type Draw = (group: Group, transform: Matrix) => Shape | Group;

export interface InkOptions {
  /** The frames of all the clusters, or for glyphs of fixed size, what gives those under each view. */
  readonly frames: readonly Matrix[] | Track;
  readonly halo: TextStyle['halo'];
  readonly opacity: number;
  /** The text will probably be replaced soon. */
  readonly isRewritten: boolean;
}

/** As a multiple of its longer side: how far from its path a gradient has to reach to cover the glyphs that fit on that. */
const PAINT_REACH = 32;

/** Gives a group whose content shows in a gradient or an image. `finish` is to be called once it has that. */
export function paintedThrough(outer: Group, paint: Paint, opacity = 1): { mask: Group; finish(around?: Path): void } {
  const masked = outer.group({ opacity });
  const mask = masked.mask();
  return {
    mask,
    finish(around) {
      mask.refresh();
      if (!mask.members.extent.isEmpty) masked.fill(around ?? pathAround(mask.members.extent), paint);
    },
  };
}

class Ink {
  readonly root: Group;
  /** The glyphs of fixed size that wait to become one arrangement, and the group that is to get it. */
  private waiting: { readonly group: Group; readonly pieces: Piece[] } | undefined;
  private readonly scratch = new Group({});

  constructor(
    private readonly marks: readonly Mark[],
    private readonly options: InkOptions,
  ) {
    const { halo, opacity } = options;
    const hasHalo = halo !== undefined && halo.width > 0;
    // Fading each glyph saves a layer, where nothing lies under them.
    const fadesEach = !hasHalo && !marks.some(({ picture, isLine }) => picture || isLine);
    this.root = new Group({ opacity: fadesEach ? 1 : opacity });
    if (hasHalo) this.addHalo(halo);
    this.addFills(fadesEach ? opacity : 1);
    this.flush();
  }

  /** The halos of neighbouring glyphs overlap, and only an opaque colour looks the same where they do. */
  private addHalo({ paint, width }: NonNullable<TextStyle['halo']>): void {
    const { root, marks } = this;
    const strokeEach = (group: Group, color: string): void => {
      for (const mark of marks) {
        const { path, run, transform: own } = mark;
        if (run)
          this.add(group, mark, (into, transform) =>
            into.add(new BrowserText(run, { color, strokeWidth: 2 * width }, { transform })),
          );
        else if (own[0] > 0)
          this.add(group, mark, (into, transform) =>
            into.stroke(path as Path, color, { transform, width: (2 * width) / own[0], join: 'round' }),
          );
      }
    };
    const [r, g, b, alpha] = colorOf(paint);
    // One stroke round all the glyphs needs no layer, but has to be flattened again for each new text.
    const whole =
      typeof paint !== 'string' || (alpha < 1 && !this.options.isRewritten) ? this.outlineOf(marks) : undefined;
    if (whole) root.stroke(whole, paint, { width: 2 * width, join: 'round' });
    else if (typeof paint !== 'string') this.addThrough(paint, 1, (mask) => strokeEach(mask, 'white'));
    else if (alpha < 1) strokeEach(root.group({ opacity: alpha }), `color(srgb ${r} ${g} ${b})`);
    else strokeEach(root, paint);
  }

  private addFills(opacity: number): void {
    const shaded = new Map<Paint, Mark[]>();
    for (const mark of this.marks) {
      const { paint } = mark;
      if (typeof paint === 'string' || mark.picture) this.addFill(this.root, mark, paint as string, opacity);
      else if (!shaded.get(paint)?.push(mark)) shaded.set(paint, [mark]);
    }
    // A gradient spans the label, so it cannot be placed in each glyph's own coordinates.
    for (const [paint, marks] of shaded) {
      const whole = marks.some(({ clip }) => clip) ? undefined : this.outlineOf(marks);
      if (whole) this.root.fill(whole, paint, { opacity });
      else
        this.addThrough(paint, opacity, (mask) => {
          for (const mark of marks) this.addFill(mask, mark, 'white', 1);
        });
    }
  }

  private addFill(group: Group, mark: Mark, color: string, opacity: number): void {
    const { path, picture, clip, run } = mark;
    if (run)
      this.add(group, mark, (into, transform) => into.add(new BrowserText(run, { color }, { transform, opacity })));
    else if (picture)
      this.add(group, mark, (into, transform) => Object.assign(into.add(picture.clone()), { transform }));
    else if (!clip) this.add(group, mark, (into, transform) => into.fill(path as Path, color, { transform, opacity }));
    else
      this.add(group, { ...mark, transform: [1, 0, 0, 1, 0, 0] }, (into, transform) => {
        const part = into.group({ clip, transform });
        part.fill(path as Path, color, { transform: mark.transform, opacity });
        return part;
      });
  }

  private addThrough(paint: Paint, opacity: number, draw: (mask: Group) => void): void {
    const { frames } = this.options;
    this.flush();
    const { mask, finish } = paintedThrough(this.root, paint, opacity);
    draw(mask);
    this.flush();
    finish(
      'bounds' in frames ? pathAround(inflate(frames.bounds, PAINT_REACH * longerSide(frames.bounds))) : undefined,
    );
  }

  /** Some marks as one path. Undefined if they have none that suits every view. */
  private outlineOf(marks: readonly Mark[]): Path | undefined {
    const { frames } = this.options;
    if ('bounds' in frames || marks.some(({ run }) => run)) return undefined;
    return marks.reduce(
      (whole, { path, frame, transform }) => whole.addPath(path as Path, multiply(frames[frame], transform)),
      new Path(),
    );
  }

  private add(group: Group, { frame, transform }: Mark, draw: Draw): void {
    const { frames } = this.options;
    if (!('bounds' in frames)) {
      draw(group, multiply(frames[frame], transform));
      return;
    }
    if (this.waiting?.group !== group) this.flush();
    this.waiting ??= { group, pieces: [] };
    const node = draw(this.scratch, transform);
    node.remove();
    this.waiting.pieces.push({ node, frame });
  }

  private flush(): void {
    this.waiting?.group.add(new Arrangement(this.waiting.pieces, this.options.frames as Track));
    this.waiting = undefined;
  }
}

export function inkOf(marks: readonly Mark[], options: InkOptions): Group {
  return new Ink(marks, options).root;
}
