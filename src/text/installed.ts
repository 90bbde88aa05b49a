// Sets text in the installed fonts, each of which is read when it is first needed.
import { type Engine, loadEngine, withBitmaps } from './engine.js';
import { FileFont } from './file-font.js';
import type { Font } from './font.js';
import { fontsUnder, type InstalledFont, readFontFile, readTable, systemFontFolders } from './font-folders.js';
import type { FontSource } from './font-source.js';
import { type FontTraits, isOfFamily, ranked, variationsFor } from './matching.js';
import { fullNamesIn, mayHave } from './sfnt.js';
import { standInsAmong } from './stand-ins.js';

type OnDamage = (font: InstalledFont, error: unknown) => void;

function lazily(found: InstalledFont, engine: Engine, onDamage: OnDamage): FontSource {
  let opened: { font?: Font } | undefined;
  let cmap: Uint8Array | undefined;
  return {
    ...found,
    open() {
      try {
        opened ??= { font: FileFont.read(engine, readFontFile(found), found.index) };
      } catch (error) {
        onDamage(found, error);
        opened = {};
      }
      return opened.font;
    },
    mayHave(codePoint) {
      cmap ??= readTable(found, 'cmap');
      return mayHave(cmap, codePoint);
    },
    fullNames: () => fullNamesIn(readTable(found, 'name')),
  };
}

/** The fonts in some folders. One that turns out to be damaged is passed over, as it is by the system. */
export async function sourcesIn(folders: readonly string[], onDamage: OnDamage = () => {}): Promise<FontSource[]> {
  const engine = await withBitmaps(await loadEngine());
  return fontsUnder(folders).map((found) => lazily(found, engine, onDamage));
}

/** Chooses among the installed fonts as a browser does. */
export class InstalledFonts {
  private readonly standIns: Map<string, string>;
  /** The fonts that have stood in for others, by the traits that were wanted. */
  private readonly uses = new Map<string, Map<FontSource, Font>>();

  constructor(private readonly sources: readonly FontSource[]) {
    this.standIns = standInsAmong(sources);
  }

  /** The best font of a family. Undefined if the family is not installed. */
  named(name: string, traits: Required<FontTraits>): Font | undefined {
    const family = this.standIns.get(name.toLowerCase()) ?? name;
    const [best] = this.opened(
      this.sources.filter((source) => isOfFamily(source, family)),
      traits,
    );
    return best;
  }

  /** The first of some families that is installed, with all the other fonts to fall back on. */
  match(names: readonly string[], traits: Required<FontTraits>): Font {
    const named = [...names, 'sans-serif'].flatMap((name) => this.named(name, traits) ?? []);
    const [font] = named.length > 0 ? named : this.opened(this.sources, traits);
    if (!font) throw new Error('No font is installed on this machine: install one, or give a file to loadFont');
    const holders = new Map<number, Font[]>();
    font.fallbacks = (codePoint) => {
      if (!holders.has(codePoint)) holders.set(codePoint, [...named, ...this.holdersOf(codePoint, traits)]);
      return holders.get(codePoint) as Font[];
    };
    return font;
  }

  /** The best font that has a character. An emoji may need another, in colour or not, so all its holders are given. */
  private *holdersOf(codePoint: number, traits: Required<FontTraits>): Generator<Font> {
    const known = this.uses.get(JSON.stringify(traits)) ?? new Map<FontSource, Font>();
    this.uses.set(JSON.stringify(traits), known);
    for (const source of ranked(
      this.sources.filter((each) => each.mayHave(codePoint)),
      traits,
    )) {
      // Neighbouring characters are shaped together only if they get the very same font.
      const [font] = known.has(source) ? [known.get(source)] : this.opened([source], traits);
      if (!font?.has(codePoint)) continue;
      known.set(source, font);
      yield font;
      if (!/\p{Extended_Pictographic}|\p{Emoji}/u.test(String.fromCodePoint(codePoint))) return;
    }
  }

  /** From the best match on. Each is a new font, which its owner may destroy. */
  private *opened(sources: readonly FontSource[], traits: Required<FontTraits>): Generator<Font> {
    for (const source of ranked(sources, traits)) {
      const font = source.open() as FileFont | undefined;
      if (font) yield font.usedAs({ variations: variationsFor(traits) });
    }
  }
}

let latest: { readonly folders: string; readonly fonts: InstalledFonts } | undefined;

/** Loads what reading the installed fonts takes. Their folders are searched once, when the result is first called. */
export async function loadInstalledFonts(): Promise<() => InstalledFonts> {
  if (!globalThis.process?.getBuiltinModule)
    throw new Error("The system's fonts need Node, or a browser with OffscreenCanvas: give a file to loadFont");
  const engine = await withBitmaps(await loadEngine());
  return () => {
    const folders = systemFontFolders();
    if (latest?.folders !== folders.join()) {
      const sources = fontsUnder(folders).map((found) => lazily(found, engine, () => {}));
      latest = { folders: folders.join(), fonts: new InstalledFonts(sources) };
    }
    return latest.fonts;
  };
}
