// `loadSvg`, which loads what a file needs and then imports it.
import { show } from '../base/check.js';
import type { Font } from '../text/font.js';
import type { FontSource } from '../text/font-source.js';
import { censusOf } from './census.js';
import { SvgDocument } from './document.js';
import type { Resolve } from './files.js';
import type { Images, LoadNested } from './images.js';
import { Allowance, LIMITS, refuse } from './limits.js';
import { importDocument, type Svg, type SvgOptions } from './parse.js';
import { type Builders, isBlank } from './tree.js';

/** Options of {@link loadSvg}. */
export interface LoadSvgOptions extends SvgOptions {
  /** Fonts, or the bytes of font files. A browser draws the other families itself. Elsewhere, text is left out with a warning if there is no font. */
  fonts?: readonly (Font | Uint8Array | ArrayBuffer)[];
  /** The family to use for each name that a file asks for. With no match, `serif` is used, and then the first font. */
  families?: Readonly<Record<string, string>>;
  /** Reads a linked image or font. Without it, only `data:` URLs are read. */
  resolve?: Resolve;
  /** @internal Further fonts, which are read only if they are used. */
  installed?: () => Promise<readonly FontSource[]>;
}

/** What a file shares with the SVG images inside it. */
interface Budget {
  readonly files: Allowance;
  readonly pixels: Allowance;
  readonly characters: Allowance;
  readonly primitives: Allowance;
  readonly bytes: Allowance;
}

function checkOptions({ fonts = [], families = {}, resolve }: LoadSvgOptions): void {
  if (!Array.isArray(fonts)) throw new TypeError(`fonts must be a list, got ${show(fonts)}`);
  if (typeof families !== 'object' || !families || Object.values(families).some((name) => typeof name !== 'string'))
    throw new TypeError(`families must map names to names, got ${show(families)}`);
  if (resolve !== undefined && typeof resolve !== 'function')
    throw new TypeError(`resolve must be a function, got ${show(resolve)}`);
}

async function load(document: SvgDocument, options: LoadSvgOptions, budget: Budget, depth: number): Promise<Svg> {
  const { elements } = document;
  const hasText = elements.some(
    (element) => element.name === 'foreignObject' || (element.name === 'text' && !isBlank(element)),
  );
  const hasFilters = elements.some(({ declarations }) =>
    declarations.some(([name]) => name === 'filter' || name === 'text-shadow'),
  );
  if (hasText) budget.characters.foresee(censusOf(document).characters);
  const loadNested: LoadNested = async (bytes) => {
    if (depth === LIMITS.imageDepth) refuse('the nesting of its images', LIMITS.imageDepth);
    const nested = new SvgDocument(bytes);
    budget.bytes.spend(nested.size);
    // As in browsers, an SVG image reads no other file, so none can hold itself.
    return load(nested, { ...options, resolve: undefined }, budget, depth + 1);
  };

  const builders: Builders = {};
  let images: Images | undefined;
  if (elements.some(({ name }) => name === 'image' || name === 'feImage')) {
    images = await (await import('./images.js')).loadImages(document, options.resolve, budget, loadNested);
    builders.image = images.build;
  }
  const needsFonts = hasText || (document.hasFontUnits && (options.fonts?.length || options.installed));
  const text = needsFonts
    ? await (await import('./text/index.js')).loadText(document, options, budget.characters)
    : undefined;
  const applyFilter = hasFilters
    ? (await import('./filters/index.js')).filterApplier(images, budget.primitives)
    : undefined;
  return importDocument(document, options, {
    builders: { ...builders, ...text?.builders },
    applyFilter,
    fontUnits: text?.fontUnits,
  });
}

/**
 * Turns an SVG or svgz file into a scene, with its text, images and filters. The code for each of these is loaded only
 * for a file that has them. It needs no DOM, and reads nothing but through `resolve`.
 *
 * It rejects with a SyntaxError if the source is not well-formed SVG, and a RangeError if it is past a limit.
 */
export async function loadSvg(source: string | Uint8Array, options: LoadSvgOptions = {}): Promise<Svg> {
  checkOptions(options);
  const budget: Budget = {
    files: new Allowance('the number of its images', LIMITS.files),
    pixels: new Allowance('the number of pixels in its images', LIMITS.imagePixels),
    characters: new Allowance('the number of characters of text', LIMITS.characters),
    primitives: new Allowance('the number of filter primitives applied', LIMITS.usedPrimitives),
    bytes: new Allowance('the size in bytes of its SVG images', LIMITS.sourceBytes),
  };
  return load(new SvgDocument(source), options, budget, 0);
}
