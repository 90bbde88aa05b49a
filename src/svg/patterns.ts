// SVG's patterns, drawn once and then repeated as images.
import { IDENTITY, type Matrix, multiply, scaling } from '../base/matrix.js';
import { renderToPixels } from '../cpu/render.js';
import { Bitmap, premultiplied } from '../scene/bitmap.js';
import { ImagePaint } from '../scene/image.js';
import { Scene } from '../scene/scene.js';
import { boxOf } from './bounds.js';
import type { PaintTarget, ServedPaint } from './gradients.js';
import type { RenderNode } from './render-node.js';
import { regionOf, type Template } from './templates.js';
import type { TreeBuilder } from './tree.js';
import type { Size } from './values.js';
import { boxMatrix, fitViewBox, hasArea, parseAspectRatio, parseViewBox } from './viewport.js';

const MAX_TILE_SIDE = 2048;
const MAX_KEPT_SIZES = 8;

type Tile = ImagePaint['bitmapAt'];

/** Draws a tile's scene at the size that each frame shows it. */
function tileOf(scene: Scene, size: Size): Tile {
  const bitmaps = new Map<string, Bitmap>();
  return (pixelsX, pixelsY) => {
    const [width, height] = [pixelsX, pixelsY].map((pixels) =>
      Math.min(Math.max(Math.round(pixels) || 1, 1), MAX_TILE_SIDE),
    );
    const key = `${width} ${height}`;
    let bitmap = bitmaps.get(key);
    if (!bitmap) {
      const { data } = renderToPixels(scene, {
        width,
        height,
        view: scaling(width / size.width, height / size.height),
      });
      bitmap = new Bitmap(width, height, premultiplied(data));
      if (bitmaps.size === MAX_KEPT_SIZES) bitmaps.clear();
      bitmaps.set(key, bitmap);
    }
    return bitmap;
  };
}

/** Turns patterns into image paints. Shapes whose tiles look the same share one. */
export class Patterns {
  private readonly tiles = new Map<readonly RenderNode[], Map<string, Tile>>();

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
      const scene = new Scene();
      this.draw(nodes, scene, content);
      this.tiles.set(nodes, tiles.set(key, tileOf(scene, region)));
    }
    const fromUnit = multiply(
      multiply(toShape, template.transform('patternTransform', node.viewport)),
      boxMatrix(region),
    );
    return new ImagePaint(tiles.get(key) as Tile, fromUnit, 'repeat', true);
  }
}
