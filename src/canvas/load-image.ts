// `loadImage`, and the images that it gives.
import { renderToPixels } from '../cpu/render.js';
import { decodeImage } from '../image/decode.js';
import { formatOf } from '../image/formats.js';
import { Group } from '../scene/group.js';
import { type ImagePaint, imagePaint } from '../scene/image.js';
import type { Scene } from '../scene/scene.js';
import { type FileSource, readFile } from './files.js';
import { MAX_SHAPES, NO_COST } from './limits.js';
import type { SceneContent } from './sources.js';
import type { Image } from './types.js';

/** The levels of groups in a node, and the nodes that it is made of. */
function measure(node: Group['children'][number]): { depth: number; count: number } {
  const total = { depth: 0, count: 1 };
  for (const { depth, count } of node instanceof Group ? node.children.map(measure) : []) {
    total.depth = Math.max(total.depth, depth + 1);
    total.count += count;
  }
  return total;
}

function contentOf(scene: Scene): SceneContent {
  const { depth, count } = measure(scene);
  return { scene, depth, cost: { ...NO_COST, geometry: count / MAX_SHAPES } };
}

/** @internal */
export class LoadedImage implements Image {
  readonly complete = true;
  /** An SVG image is drawn as its shapes. */
  readonly content: SceneContent | undefined;

  constructor(
    readonly width: number,
    readonly height: number,
    private pixels: ImagePaint | undefined,
    scene?: Scene,
  ) {
    this.content = scene && contentOf(scene);
  }

  get naturalWidth(): number {
    return this.width;
  }

  get naturalHeight(): number {
    return this.height;
  }

  get paint(): ImagePaint {
    this.pixels ??= imagePaint(renderToPixels(this.content?.scene as Scene, this));
    return this.pixels;
  }
}

/** Reads a PNG, JPEG, GIF, WebP or SVG file for `drawImage` and `createPattern`. An SVG file stays sharp at any size. */
export async function loadImage(source: FileSource): Promise<Image> {
  const bytes = await readFile(source);
  if (formatOf(bytes)) {
    const pixels = await decodeImage(bytes);
    const paint = imagePaint(pixels);
    return new LoadedImage(pixels.width, pixels.height, paint);
  }
  const { loadSvgImage } = await import('./svg-image.js');
  const { scene, width, height } = await loadSvgImage(bytes);
  return new LoadedImage(Math.ceil(width), Math.ceil(height), undefined, scene);
}
