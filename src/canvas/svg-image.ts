// Reads an SVG file as an image. It is loaded on demand, so that a canvas costs no more than it must.
import { loadSvg } from '../svg/load.js';
import type { Svg } from '../svg/parse.js';
import { hasBrowserFonts } from '../text/browser-font.js';
import { systemFontFolders } from '../text/font-folders.js';
import type { FontSource } from '../text/font-source.js';
import { standInsAmong } from '../text/stand-ins.js';
import { registeredFonts } from './fonts.js';

/** Its text is set in the fonts of a context. As in a browser's image, it loads no other file. */
export async function loadSvgImage(bytes: Uint8Array): Promise<Svg> {
  const families: Record<string, string> = {};
  const installed = async (): Promise<FontSource[]> => {
    if (hasBrowserFonts()) return registeredFonts();
    const sources = await (await import('../text/installed.js')).sourcesIn(systemFontFolders());
    Object.assign(families, Object.fromEntries(standInsAmong(sources)));
    return [...registeredFonts(), ...sources];
  };
  const svg = await loadSvg(bytes, { installed, families });
  for (const warning of svg.warnings) console.warn(`loadImage: ${warning}`);
  return svg;
}
