// Lists the fonts that are installed on the machine. It runs only in Node.
import type * as FileSystem from 'node:fs';
import { countFonts, describe, type FontDescription, type Reader, readTables, tableOf } from './sfnt.js';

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

const MAX_FONTS_IN_FILE = 256;

// `pochoir/text` loads this file too. Node's modules are asked for by name, so that no bundler looks for them.
const fs = (): typeof FileSystem => process.getBuiltinModule('node:fs');
const join = (...parts: string[]): string => process.getBuiltinModule('node:path').join(...parts);
const homedir = (): string => process.getBuiltinModule('node:os').homedir();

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
  const file = fs().openSync(path, 'r');
  try {
    const read: Reader = (offset, length) => {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, fs().readSync(file, bytes, 0, length, offset));
    };
    return use(read, fs().fstatSync(file).size);
  } finally {
    fs().closeSync(file);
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
export function readTable({ path, index }: InstalledFont, tag: string): Uint8Array {
  return withFile(path, (read, size) => tableOf(read, readTables(read, size, index), tag));
}

/** @internal */
export const readFontFile = ({ path }: InstalledFont): Uint8Array => fs().readFileSync(path);

/** The TTF, OTF and TTC fonts on this machine. A file or a folder that cannot be read is passed over, as it is by the system. */
export async function listFonts({ folders = systemFontFolders() }: FontSearchOptions = {}): Promise<InstalledFont[]> {
  return fontsUnder(folders);
}

/** @internal */
export function fontsUnder(folders: readonly string[]): InstalledFont[] {
  const seen = new Set<string>();
  const visit = (path: string): InstalledFont[] => {
    try {
      const stats = fs().statSync(path);
      if (seen.size === seen.add(fs().realpathSync(path)).size) return [];
      if (stats.isDirectory())
        return fs()
          .readdirSync(path)
          .sort()
          .flatMap((name) => visit(join(path, name)));
      return stats.isFile() && /\.[ot]t[fc]$/i.test(path) ? fontsIn(path) : [];
    } catch {
      return [];
    }
  };
  return folders.flatMap(visit);
}
