// The two ways to get a font: from the bytes of a file, and from the system.
import { checkBytes, show } from '../base/check.js';
import { BrowserFont, hasBrowserFonts } from './browser-font.js';
import { loadEngine, withBitmaps } from './engine.js';
import { FileFont } from './file-font.js';
import type { Font } from './font.js';
import { checkTraits, type FontTraits, parseFamilies } from './matching.js';
import { readTables } from './sfnt.js';
import { unpack } from './woff.js';

/** Options of {@link loadFont}. */
export interface FontOptions {
  /** Which font of a collection, from 0. Default 0. */
  index?: number;
}

/** Reads a TTF, OTF, TTC, WOFF or WOFF2 file. It rejects with a SyntaxError if the file is damaged. */
export async function loadFont(source: Uint8Array | ArrayBuffer, { index = 0 }: FontOptions = {}): Promise<Font> {
  const bytes = checkBytes('Expected the bytes of a font file', source);
  // The caller may go on to write to its array.
  const copy = bytes.slice();
  // First, since it finds out whether WebAssembly is allowed, and the WOFF2 decoder would never say.
  const engine = await loadEngine();
  const file = await unpack(copy);
  const tables = readTables((offset, length) => file.subarray(offset, offset + length), file.length, index);
  return FileFont.read(tables.has('CBDT') || tables.has('sbix') ? await withBitmaps(engine) : engine, file, index);
}

/**
 * A font that the system already has, by a list of families as in CSS. Where it lacks a character, the system's other fonts
 * stand in, so it suits the end of a list of fonts.
 *
 * In Node it is read from the installed files, and is as exact as any other. In a page or a worker it may also be one of
 * the page's web fonts. The browser then measures and draws its text, which is shown as images: that text is not exact,
 * has no outlines, and takes no `features` or `variations`.
 */
export async function systemFont(families: string, traits: FontTraits = {}): Promise<Font> {
  const names = typeof families === 'string' ? parseFamilies(families) : [];
  if (names.length === 0)
    throw new TypeError(`families must be a list such as 'Inter, sans-serif', got ${show(families)}`);
  const checked = checkTraits(traits);
  if (hasBrowserFonts()) return new BrowserFont(names, checked).loaded();
  const { loadInstalledFonts } = await import('./installed.js');
  const installedFonts = await loadInstalledFonts();
  return installedFonts().match(names, checked);
}
