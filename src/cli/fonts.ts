// The fonts that the command gives to SVG files.
import { readFileSync, statSync } from 'node:fs';
import { type InstalledFont, listFonts, readCmap } from '../node/fonts.js';
import type { FontSource } from '../svg/text/font-book.js';
import { isOfFamily } from '../text/matching.js';
import { mayHave } from '../text/sfnt.js';
import type { RenderCommand } from './arguments.js';
import { causeOf } from './reporter.js';

const SANS = ['Arial', 'Liberation Sans', 'Arimo', 'Helvetica', 'Noto Sans', 'DejaVu Sans'];
const SERIF = ['Times New Roman', 'Liberation Serif', 'Tinos', 'Times', 'Noto Serif', 'DejaVu Serif'];
const TYPEWRITER = ['Courier New', 'Liberation Mono', 'Cousine', 'Courier'];
const SYSTEM = ['Segoe UI', 'SF Pro', 'Helvetica Neue', 'DejaVu Sans', ...SANS];

/** What browsers put in place of each name, in order of preference. */
const STAND_INS: Record<string, readonly string[]> = {
  serif: SERIF,
  'sans-serif': SANS,
  monospace: ['Consolas', 'Menlo', 'DejaVu Sans Mono', ...TYPEWRITER, 'Noto Sans Mono', 'Noto Mono'],
  cursive: ['Comic Sans MS', 'Apple Chancery', ...SERIF],
  fantasy: ['Impact', 'Papyrus', ...SERIF],
  'system-ui': SYSTEM,
  sans: SYSTEM,
  Arial: SANS,
  Helvetica: ['Helvetica', ...SANS],
  Times: ['Times', ...SERIF],
  'Times New Roman': SERIF,
  Courier: ['Courier', ...TYPEWRITER],
  'Courier New': TYPEWRITER,
};

type FontFlags = Pick<RenderCommand, 'fonts' | 'families' | 'systemFonts'>;

/** The fonts of a run. They are looked for when a file first has text, and each is read when it is first used. */
export interface FontSet {
  installed(): Promise<readonly FontSource[]>;
  /** Filled in by `installed`. */
  readonly families: Record<string, string>;
}

async function findSources({ fonts, systemFonts }: FontFlags, warn: (message: string) => void): Promise<FontSource[]> {
  const [{ Font, loadFont }, { loadEngine, withBitmaps }, { sourceOf }] = await Promise.all([
    import('../text/font.js'),
    import('../text/engine.js'),
    import('../svg/text/font-book.js'),
  ]);
  const engine = await withBitmaps(await loadEngine());
  const lazily = (found: InstalledFont): FontSource => {
    let opened: { font?: InstanceType<typeof Font> } | undefined;
    let cmap: Uint8Array | undefined;
    return {
      ...found,
      open() {
        try {
          opened ??= { font: new Font(engine, readFileSync(found.path), found.index) };
        } catch (error) {
          warn(`warning: the font ${found.path} is not used: ${causeOf(error)}`);
          opened = {};
        }
        return opened.font;
      },
      mayHave(codePoint) {
        cmap ??= readCmap(found);
        return mayHave(cmap, codePoint);
      },
    };
  };
  const sources: FontSource[] = [];
  for (const path of fonts) {
    try {
      const listed = await listFonts({ folders: [path] });
      // A web font has to be unpacked before it can be described, and a damaged file says why.
      if (listed.length === 0 && statSync(path).isFile()) sources.push(sourceOf(await loadFont(readFileSync(path))));
      sources.push(...listed.map(lazily));
    } catch (error) {
      throw new Error(`cannot use the font ${path}: ${causeOf(error)}`);
    }
  }
  return systemFonts ? [...sources, ...(await listFonts()).map(lazily)] : sources;
}

export function openFonts(command: FontFlags, warn: (message: string) => void): FontSet {
  for (const path of command.fonts)
    if (!statSync(path, { throwIfNoEntry: false })) throw new Error(`The font file or folder ${path} does not exist`);
  const families: Record<string, string> = {};
  let found: Promise<FontSource[]> | undefined;
  const find = async (): Promise<FontSource[]> => {
    const sources = await findSources(command, warn);
    const isThere = (family: string): boolean => sources.some((source) => isOfFamily(source, family));
    for (const [name, choices] of Object.entries(STAND_INS)) {
      const family = choices.find(isThere);
      if (family) families[name] = family;
    }
    for (const [name, family] of command.families) {
      if (!isThere(family)) warn(`warning: --font-family names ${family}, which is not among the fonts`);
      families[name] = family;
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
