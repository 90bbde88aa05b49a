// Finds the fonts that are installed on the machine.
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { checkChoice, checkNumber, show } from '../base/check.js';
import type { Font } from '../text/font.js';
import { type FontTraits, isOfFamily, ranked } from '../text/matching.js';
import { countFonts, describe, type FontDescription, type Reader, readTables, tableOf } from '../text/sfnt.js';

/** A font in a file on this machine. */
export interface InstalledFont extends FontDescription {
  readonly path: string;
  /** Its place in a collection, for `loadFont`. */
  readonly index: number;
}

/** Options of {@link listFonts}. */
export interface FontSearchOptions {
  /** Searched with all their subfolders. Default: those of the system and of the user. */
  folders?: readonly string[];
}

/** Options of {@link findFont}. */
export interface FindFontOptions extends FontTraits, FontSearchOptions {}

const MAX_FONTS_IN_FILE = 256;

/** @internal */
export function systemFontFolders(platform: string = process.platform, env: NodeJS.ProcessEnv = process.env): string[] {
  if (platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', '/Network/Library/Fonts', join(homedir(), 'Library/Fonts')];
  if (platform === 'win32')
    return [
      join(env.WINDIR ?? 'C:\\Windows', 'Fonts'),
      join(env.LOCALAPPDATA ?? join(homedir(), 'AppData/Local'), 'Microsoft/Windows/Fonts'),
    ];
  const shared = [
    env.XDG_DATA_HOME || join(homedir(), '.local/share'),
    ...(env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':'),
  ];
  return [...shared.map((folder) => join(folder, 'fonts')), join(homedir(), '.fonts')];
}

function withFile<T>(path: string, use: (read: Reader, size: number) => T): T {
  const file = openSync(path, 'r');
  try {
    const read: Reader = (offset, length) => {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, offset));
    };
    return use(read, fstatSync(file).size);
  } finally {
    closeSync(file);
  }
}

/** Only the tables that name a font are read. */
function fontsIn(path: string): InstalledFont[] {
  return withFile(path, (read, size) =>
    Array.from({ length: Math.min(countFonts(read), MAX_FONTS_IN_FILE) }, (_, index) => ({
      ...describe(read, readTables(read, size, index)),
      path,
      index,
    })),
  );
}

/** @internal */
export function readCmap({ path, index }: InstalledFont): Uint8Array {
  return withFile(path, (read, size) => tableOf(read, readTables(read, size, index), 'cmap'));
}

/** The TTF, OTF and TTC fonts on this machine. A file or a folder that cannot be read is passed over, as it is by the system. */
export async function listFonts({ folders = systemFontFolders() }: FontSearchOptions = {}): Promise<InstalledFont[]> {
  const seen = new Set<string>();
  const visit = (path: string): InstalledFont[] => {
    try {
      const stats = statSync(path);
      if (seen.size === seen.add(realpathSync(path)).size) return [];
      if (stats.isDirectory())
        return readdirSync(path)
          .sort()
          .flatMap((name) => visit(join(path, name)));
      return stats.isFile() && /\.[ot]t[fc]$/i.test(path) ? fontsIn(path) : [];
    } catch {
      return [];
    }
  };
  return folders.flatMap(visit);
}

/** Loads the installed font of a family that best matches a weight, style and stretch, by CSS's rules. Undefined if the family is not installed. */
export async function findFont(family: string, options: FindFontOptions = {}): Promise<Font | undefined> {
  if (typeof family !== 'string') throw new TypeError(`family must be a string, got ${show(family)}`);
  checkNumber('weight', options.weight ?? 400);
  checkNumber('stretch', options.stretch ?? 100);
  checkChoice('style', options.style ?? 'normal', ['normal', 'italic', 'oblique']);
  const [best] = ranked(
    (await listFonts(options)).filter((font) => isOfFamily(font, family)),
    options,
  );
  return best && (await import('../text/font.js')).loadFont(readFileSync(best.path), { index: best.index });
}
