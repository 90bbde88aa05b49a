// Loads the images that a file shows.
import { multiply, translation } from '../base/matrix.js';
import { decodeChecked } from '../image/decode.js';
import { formatOf } from '../image/formats.js';
import type { Pixels } from '../scene/bitmap.js';
import { Group } from '../scene/group.js';
import { ImagePaint, imagePaint } from '../scene/image.js';
import type { SvgDocument } from './document.js';
import { type Resolve, readFile } from './files.js';
import type { Allowance } from './limits.js';
import type { Svg } from './parse.js';
import type { Picture, RenderNode } from './render-node.js';
import type { TreeBuilder } from './tree.js';
import type { Box, Size } from './values.js';
import { boxPath, fitViewBox, hasArea, parseAspectRatio } from './viewport.js';
import { hrefOf } from './xml.js';

export type LoadNested = (bytes: Uint8Array) => Promise<Svg>;

interface Image extends Size {
  readonly warnings: readonly string[];
  picture(isSmooth: boolean): Picture;
}

const SQUARE_PIXELS = ['optimizespeed', 'pixelated', 'crisp-edges'];

function rasterImage(pixels: Pixels, file: Uint8Array): Image {
  const { width, height } = pixels;
  const smooth = imagePaint(pixels, { repeat: 'pad' });
  if (formatOf(file) === 'JPEG') smooth.bitmapAt(width, height).jpeg = file.slice();
  const picture = (isSmooth: boolean): Picture => {
    const paint: ImagePaint = isSmooth
      ? smooth
      : new ImagePaint(smooth.bitmapAt, smooth.fromUnit, smooth.repeat, false);
    const group = new Group({});
    group.fill(boxPath({ x: 0, y: 0, width, height }), paint);
    return { group, cost: 1 };
  };
  return { width, height, warnings: [], picture };
}

function countNodes(group: Group): number {
  const inside = group.children.reduce((sum, node) => sum + (node instanceof Group ? countNodes(node) : 1), 1);
  return inside + (group.masking ? countNodes(group.masking.content) : 0);
}

function vectorImage({ scene, width, height, warnings }: Svg): Image {
  const group = new Group({ clip: boxPath({ x: 0, y: 0, width, height }) });
  for (const node of scene.children) group.add(node);
  const picture = { group, cost: countNodes(group) };
  return { width, height, warnings, picture: () => picture };
}

/** The decoded images of one file, or why each could not be had. */
export class Images {
  constructor(private readonly loaded: ReadonlyMap<string, Image | Error>) {}

  /** Builds an `image` element. */
  readonly build = (node: RenderNode, tree: TreeBuilder): RenderNode | undefined => {
    const [x = 0, y = 0, width, height] = ['x', 'y', 'width', 'height'].map((name) =>
      tree.styles.distance(node.element, name, node.style, node.viewport),
    );
    return this.place(node, tree, (own) => {
      const scale = width !== undefined ? width / own.width : height !== undefined ? height / own.height : 1;
      return { x, y, width: width ?? scale * own.width, height: height ?? scale * own.height };
    });
  };

  /** Fits the image that a node's element links to into a box, which may depend on the image's size. */
  place(node: RenderNode, { document }: TreeBuilder, boxFor: (own: Size) => Box): RenderNode | undefined {
    const { element, style } = node;
    const image = this.loaded.get(hrefOf(element));
    if (image instanceof Error) document.warn(element, `is not drawn: ${image.message}`);
    if (!image || image instanceof Error) return undefined;
    for (const warning of image.warnings) document.warn(element, `holds an SVG with a warning: ${warning}`);
    const box = boxFor(image);
    if (!hasArea(box)) return undefined;
    const ratio = document.attribute(element, 'preserveAspectRatio', parseAspectRatio);
    const matrix = multiply(translation(box.x, box.y), fitViewBox({ x: 0, y: 0, ...image }, box, ratio));
    const picture = image.picture(!SQUARE_PIXELS.includes(style['image-rendering']));
    return {
      ...node,
      box,
      overflowClip: ratio?.slice ? box : undefined,
      children: [{ ...node, matrix, picture, isInner: true }],
    };
  }
}

/** Reads and decodes each image that a file links to, once. Only going past a limit rejects. */
export async function loadImages(
  { elements }: SvgDocument,
  resolve: Resolve | undefined,
  budget: { readonly files: Allowance; readonly pixels: Allowance },
  loadNested: LoadNested,
): Promise<Images> {
  const links = elements.filter(({ name }) => name === 'image' || name === 'feImage').map(hrefOf);
  const hrefs = [...new Set(links)].filter((href) => href && !href.startsWith('#'));
  budget.files.spend(hrefs.length);
  const loaded = new Map<string, Image | Error>();
  for (const href of hrefs) {
    let bytes: Uint8Array | undefined;
    try {
      bytes = await readFile(href, resolve);
      if (formatOf(bytes)) {
        const pixels = await decodeChecked(bytes, (width, height) => budget.pixels.spend(width * height));
        loaded.set(href, rasterImage(pixels, bytes));
      } else loaded.set(href, vectorImage(await loadNested(bytes)));
    } catch (error) {
      if (bytes && error instanceof RangeError) throw error;
      loaded.set(href, error instanceof Error ? error : new Error(String(error)));
    }
  }
  return new Images(loaded);
}
