// Writes a scene as an SVG file.
import { renderToPixels } from '../../cpu/render.js';
import { checkFrame, type SizedOptions } from '../../plan/options.js';
import { parseColor } from '../../scene/color.js';
import type { Scene } from '../../scene/scene.js';
import { colorAttributes, matrixText, pngUrl, tag } from './markup.js';
import { NodeWriter } from './nodes.js';
import { operationAmong } from './obstacles.js';

/** Options of {@link toSvg}. */
export interface ToSvgOptions extends SizedOptions {
  /** Hears of each thing that SVG cannot express, and of what was written in its place. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

/**
 * Writes a scene as an SVG file that shows what `renderToPixels` would with the same options. Text is written as
 * outlines, with its words in `aria-label`, so the file needs no font. Only text in a browser's font is written as text.
 */
export function toSvg(scene: Scene, options: ToSvgOptions): string {
  const { width, height, view, tolerance } = checkFrame(scene, options);
  const { background, onWarning = console.warn } = options;
  const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  // Outside any layer, an operation acts on the background too.
  const operation = operationAmong([scene]);
  if (operation) {
    const href = pngUrl(renderToPixels(scene, options));
    onWarning(
      `The scene holds the composite operation ${operation}, which SVG cannot express, so it is written as an image`,
    );
    return tag('svg', root, tag('image', { id: scene.id, width, height, href }));
  }
  scene.refresh();
  const writer = new NodeWriter(scene, { width, height, view, tolerance, background });
  const ground =
    background === undefined
      ? ''
      : tag('rect', { width, height, ...colorAttributes('fill', 'fill-opacity', parseColor(background)) });
  const body = tag('g', { transform: matrixText(view) }, writer.node(scene, { outer: view }));
  for (const warning of writer.warnings) onWarning(warning);
  return tag('svg', root, (writer.defs.markup && tag('defs', {}, writer.defs.markup)) + ground + body);
}
