// Turns one input into the bytes of a PNG file. It runs in the main thread and in each worker.
import { Path } from '../geometry/path.js';
import { encodePng } from '../image/encode-png.js';
import type { SizedOptions } from '../plan/options.js';
import { loadSvg, type Svg } from '../svg/index.js';
import { fitViewBox } from '../svg/viewport.js';
import type { RenderCommand } from './arguments.js';
import type { Draw } from './backend.js';
import { readInput } from './files.js';
import { openFonts } from './fonts.js';
import { linkReader } from './links.js';
import { causeOf, grouped } from './reporter.js';

/** What has become of one input. It has a picture or the cause of its failure. */
export interface Outcome {
  readonly png?: Uint8Array;
  readonly failure?: string;
  readonly warnings: readonly string[];
  /** Messages about the fonts, which concern the whole run. */
  readonly notes: readonly string[];
}

/** It rejects only if there is nothing to draw with, which ends the whole run. */
export type Convert = (input: string) => Promise<Outcome>;

function frameFor(
  svg: Svg,
  { width: askedWidth, height: askedHeight, scale, background }: RenderCommand,
): SizedOptions {
  const factor = askedWidth ? askedWidth / svg.width : askedHeight ? askedHeight / svg.height : (scale ?? 1);
  const width = askedWidth ?? Math.max(Math.round(svg.width * factor), 1);
  const height = askedHeight ?? Math.max(Math.round(svg.height * factor), 1);
  const isFitted = Boolean(askedWidth && askedHeight);
  // What lies outside the page would show in the margins.
  if (isFitted) svg.scene.clip = new Path().rect(0, 0, svg.width, svg.height);
  // Otherwise the page is stretched by the part of a pixel that rounding took, so that it fills the picture.
  const view = fitViewBox(
    { x: 0, y: 0, ...svg },
    { width, height },
    isFitted ? undefined : { align: undefined, slice: false },
  );
  return { width, height, view, background };
}

/** `backend` is called late, so that a bad input fails at once. */
export function converter(command: RenderCommand, backend: () => Promise<Draw>): Convert {
  const notes: string[] = [];
  const fonts = openFonts(command, (message) => notes.push(message));
  const load = async (input: string): Promise<Svg> => {
    const svg = await loadSvg(await readInput(input), { ...fonts, resolve: linkReader(input, command.resources) });
    svg.scene.seamless = command.seamless;
    const [first, ...others] = svg.warnings;
    if (command.strict && first)
      throw new Error(`${first} (--strict${others.length > 0 ? `, and ${others.length} more` : ''})`);
    return svg;
  };
  const failed = (error: unknown): { failure: string } => ({ failure: causeOf(error) });
  return async (input) => {
    const svg = await load(input).catch(failed);
    if ('failure' in svg) return { ...svg, warnings: [], notes: notes.splice(0) };
    const draw = await backend();
    const result = await draw(svg.scene, frameFor(svg, command))
      .then((pixels) => ({ png: encodePng(pixels) }))
      .catch(failed);
    return { ...result, warnings: grouped(svg.warnings), notes: notes.splice(0) };
  };
}
