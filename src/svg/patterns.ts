// SVG's patterns. A tile that shows small is drawn once and repeated as an image, and the planner draws a large one as shapes.
import { IDENTITY, invert, type Matrix, multiply, scaling } from '../base/matrix.js';
import { encloses, inflate, type Rect, transformRect, UNIT_SQUARE } from '../base/rect.js';
import { renderToPixels } from '../cpu/render.js';
import { roundedBoxOf } from '../geometry/rounded-box.js';
import { Bitmap, premultiplied } from '../scene/bitmap.js';
import { BitmapCache } from '../scene/bitmap-cache.js';
import { Gradient } from '../scene/gradient.js';
import { ImagePaint } from '../scene/image.js';
import { Scene } from '../scene/scene.js';
import { Shape } from '../scene/shape.js';
import { boxOf } from './bounds.js';
import type { PaintTarget, ServedPaint } from './gradients.js';
import { isPainted } from './properties.js';
import type { RenderNode } from './render-node.js';
import { regionOf, type Template } from './templates.js';
import type { TreeBuilder } from './tree.js';
import { boxMatrix, fitViewBox, hasArea, parseAspectRatio, parseViewBox, rectOf } from './viewport.js';

const MAX_TILE_SIDE = 2048;
/** The budget for the images of all of one file's tiles. */
const MAX_KEPT_TEXELS = 2 ** 23;

/** What a pattern repeats, within the unit square. */
interface Tile {
  readonly id: number;
  readonly content: Scene;
}

function imageOf({ id, content }: Tile, pixelsX: number, pixelsY: number, images: BitmapCache): Bitmap {
  const [width, height] = [pixelsX, pixelsY].map((pixels) =>
    Math.min(Math.max(Math.round(pixels) || 1, 1), MAX_TILE_SIDE),
  );
  return images.get(`${id} ${width} ${height}`, () => {
    const { data } = renderToPixels(content, { width, height, view: scaling(width, height) });
    return new Bitmap(width, height, premultiplied(data));
  });
}

/**
 * satori wraps each gradient in a pattern that never repeats. This gives such a gradient in the unit square's coordinates, if
 * the tile is nothing but a rectangle of it that covers `needed`.
 */
function bareGradient(tile: Scene, needed: Rect): Gradient | undefined {
  const [shape, ...others] = tile.children;
  if (
    others.length > 0 ||
    !(shape instanceof Shape && shape.paint instanceof Gradient) ||
    shape.form.stroke ||
    shape.alpha < 1
  )
    return undefined;
  const toOwn = invert(multiply(tile.matrix, shape.matrix));
  const inner = inflate(needed, -1e-9);
  const isCovered =
    toOwn && roundedBoxOf(shape.outline.path)?.radius === 0 && encloses(shape.outline.box, transformRect(inner, toOwn));
  return isCovered && encloses(UNIT_SQUARE, inner) ? shape.paint.seenThrough(toOwn) : undefined;
}

/** Turns patterns into image paints. Shapes whose tiles look the same share one. */
export class Patterns {
  private readonly tiles = new Map<readonly RenderNode[], Map<string, Tile>>();
  private tileCount = 0;
  private readonly images = new BitmapCache(MAX_KEPT_TEXELS);

  constructor(
    private readonly tree: TreeBuilder,
    private readonly draw: (nodes: readonly RenderNode[], scene: Scene, matrix: Matrix) => void,
  ) {}

  paint(template: Template, { node, toShape }: PaintTarget): ServedPaint {
    const { tree } = this;
    const region = regionOf(
      template,
      [0, 0, 0, 0],
      node.viewport,
      template.usesBox('patternUnits', true) ? boxOf(node) : undefined,
    );
    const viewBox = template.attribute('viewBox', parseViewBox);
    const source = template.chain.find(({ children }) => children.length > 0);
    if (!hasArea(region)) return undefined;
    if (!source || (viewBox && !hasArea(viewBox))) return 'none';
    let content = IDENTITY;
    if (viewBox) content = fitViewBox(viewBox, region, template.attribute('preserveAspectRatio', parseAspectRatio));
    else if (template.usesBox('patternContentUnits', false)) content = scaling(boxOf(node).width, boxOf(node).height);

    const nodes = tree.contentOf(source, node.viewport);
    const tiles = this.tiles.get(nodes) ?? new Map<string, Tile>();
    const key = `${region.width} ${region.height} ${content}`;
    if (!tiles.has(key)) {
      const scene = new Scene({ transform: scaling(1 / region.width, 1 / region.height) });
      this.draw(nodes, scene, content);
      scene.refresh();
      this.tiles.set(nodes, tiles.set(key, { id: this.tileCount++, content: scene }));
    }
    const fromUnit = multiply(
      multiply(toShape, template.transform('patternTransform', node.viewport)),
      boxMatrix(region),
    );
    const tile = tiles.get(key) as Tile;
    const toUnit = invert(fromUnit);
    const bare =
      toUnit && !isPainted(node.style.stroke) && bareGradient(tile.content, transformRect(rectOf(boxOf(node)), toUnit));
    if (bare && toShape === IDENTITY) return bare.seenThrough(toUnit);
    const { images } = this;
    const paint = new ImagePaint((width, height) => imageOf(tile, width, height, images), fromUnit, 'repeat', true);
    paint.tile = tile.content;
    return paint;
  }
}
