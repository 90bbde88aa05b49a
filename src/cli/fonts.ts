// The fonts that the command gives to SVG files.
import { readFileSync, statSync } from 'node:fs';
import { type InstalledFont, systemFontFolders } from '../text/font-folders.js';
import { type FontSource, sourceOf } from '../text/font-source.js';
import { isOfFamily } from '../text/matching.js';
import { standInsAmong } from '../text/stand-ins.js';
import type { RenderCommand } from './arguments.js';
import { causeOf } from './reporter.js';

type FontFlags = Pick<RenderCommand, 'fonts' | 'families' | 'systemFonts'>;

/** The fonts of a run. They are looked for when a file first has text, and each is read when it is first used. */
export interface FontSet {
  installed(): Promise<readonly FontSource[]>;
  /** Filled in by `installed`. */
  readonly families: Record<string, string>;
}

async function findSources({ fonts, systemFonts }: FontFlags, warn: (message: string) => void): Promise<FontSource[]> {
  const [{ loadFont }, { sourcesIn }] = await Promise.all([
    import('../text/load-font.js'),
    import('../text/installed.js'),
  ]);
  const onDamage = ({ path }: InstalledFont, error: unknown): void =>
    warn(`warning: the font ${path} is not used: ${causeOf(error)}`);
  const sources: FontSource[] = [];
  for (const path of fonts) {
    try {
      const listed = await sourcesIn([path], onDamage);
      // A web font has to be unpacked before it can be described, and a damaged file says why.
      if (listed.length === 0 && statSync(path).isFile()) sources.push(sourceOf(await loadFont(readFileSync(path))));
      sources.push(...listed);
    } catch (error) {
      throw new Error(`cannot use the font ${path}: ${causeOf(error)}`);
    }
  }
  return systemFonts ? [...sources, ...(await sourcesIn(systemFontFolders(), onDamage))] : sources;
}

export function openFonts(command: FontFlags, warn: (message: string) => void): FontSet {
  for (const path of command.fonts)
    if (!statSync(path, { throwIfNoEntry: false })) throw new Error(`The font file or folder ${path} does not exist`);
  const families: Record<string, string> = {};
  let found: Promise<FontSource[]> | undefined;
  const find = async (): Promise<FontSource[]> => {
    const sources = await findSources(command, warn);
    const isThere = (family: string): boolean => sources.some((source) => isOfFamily(source, family));
    for (const [name, family] of standInsAmong(sources)) families[name] = family;
    for (const [name, family] of command.families) {
      if (!isThere(family)) warn(`warning: --font-family names ${family}, which is not among the fonts`);
      families[name.toLowerCase()] = family;
    }
    return sources;
  };
  return {
    families,
    installed() {
      found ??= find();
      return found;
    },
  };
}
