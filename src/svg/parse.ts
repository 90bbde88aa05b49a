// `parseSvg`, and the steps of an import in their order: XML, the cascade, the render tree and painting.
import { IDENTITY } from '../base/matrix.js';
import { Scene } from '../scene/scene.js';
import { addBackground } from './backgrounds.js';
import { boxOf } from './bounds.js';
import { censusOf } from './census.js';
import { SvgDocument } from './document.js';
import { type ApplyFilter, Painter } from './painter.js';
import { type FontUnits, Styles } from './styles.js';
import { type Builders, TreeBuilder } from './tree.js';
import type { Size } from './values.js';
import { hasArea, parseViewBox } from './viewport.js';

/** Options of {@link parseSvg}. */
export interface SvgOptions {
  /** The language tags that `systemLanguage` is tested against. Default `['en']`. */
  languages?: readonly string[];
}

/** An imported SVG. */
export interface Svg {
  /** The picture, in the rectangle from the origin to `width` and `height`. It is not clipped to that rectangle. */
  scene: Scene;
  /** In CSS pixels, and not always whole. */
  width: number;
  height: number;
  /** What was left out or mended. Each starts with its line in the file. */
  warnings: string[];
}

/** What percentages are taken of in a file that states no size at all. */
const NOMINAL_SIZE: Size = { width: 100, height: 100 };

/** The size that the root element states, through `width`, `height` and `viewBox`. */
function statedSize(document: SvgDocument, styles: Styles): Partial<Size> {
  const { root } = document;
  const found = document.attribute(root, 'viewBox', parseViewBox);
  const viewBox = found && hasArea(found) ? found : undefined;
  const [width, height] = (['width', 'height'] as const).map((name) => {
    // As in browsers, a negative size counts as none at all.
    if (Number.parseFloat(root.attributes.get(name) ?? '') < 0) return 0;
    const length = styles.length(root, name, styles.compute(root));
    return length?.isPercent ? undefined : length?.value;
  });
  if (!viewBox) return { width, height };
  const scale = width !== undefined ? width / viewBox.width : height !== undefined ? height / viewBox.height : 1;
  return { width: width ?? viewBox.width * scale, height: height ?? viewBox.height * scale };
}

/** @internal What `loadSvg` adds to the import. */
export interface Extensions {
  readonly builders?: Builders;
  readonly applyFilter?: ApplyFilter;
  readonly fontUnits?: FontUnits;
}

/** @internal */
export function importDocument(document: SvgDocument, options: SvgOptions, extensions: Extensions): Svg {
  document.copyAllowance().foresee(censusOf(document).elements);
  const styles = new Styles(document, extensions.fontUnits);
  const stated = statedSize(document, styles);
  if (stated.width === 0 || stated.height === 0) {
    // Sprite sheets hide themselves this way.
    document.warn(document.root, 'has a size of zero or less, so nothing is drawn');
    return {
      scene: new Scene(),
      width: stated.width || 1,
      height: stated.height || 1,
      warnings: [...document.warnings],
    };
  }
  const page = { width: stated.width ?? NOMINAL_SIZE.width, height: stated.height ?? NOMINAL_SIZE.height };
  const tree = new TreeBuilder(document, styles, options.languages ?? ['en'], extensions.builders);
  const root = tree.build(document.root, undefined, page, page);

  // The root's effects go by its viewport, as those of any element of a page go by its box.
  if (root && stated.width && stated.height) root.box = { x: 0, y: 0, ...page };

  // A side that is not stated reaches as far as the drawing does.
  const drawn = root && (stated.width === undefined || stated.height === undefined) ? boxOf(root, true) : undefined;
  const reach = (edge: number | undefined, otherwise: number): number => (edge && edge > 0 ? edge : otherwise);
  const width = stated.width ?? reach(drawn && drawn.x + drawn.width, page.width);
  const height = stated.height ?? reach(drawn && drawn.y + drawn.height, page.height);

  const scene = new Scene();
  if (root) {
    addBackground(scene, root.element, root.style, { x: 0, y: 0, width, height }, tree);
    new Painter(tree, extensions.applyFilter).draw([root], scene, IDENTITY);
  }
  return { scene, width, height, warnings: [...document.warnings] };
}

/**
 * Turns an SVG or svgz file into a scene. It needs no DOM, and never opens a URL or another file. Text, images and
 * filters are left out with a warning: `loadSvg` draws them.
 *
 * Throws a SyntaxError if the source is not well-formed SVG, and a RangeError if it is past a limit.
 */
export function parseSvg(source: string | Uint8Array, options: SvgOptions = {}): Svg {
  return importDocument(new SvgDocument(source), options, {});
}
