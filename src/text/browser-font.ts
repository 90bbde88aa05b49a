// A font of the browser's. No page can read such a font's outlines, so the browser measures and draws its text.
import { show } from '../base/check.js';
import type { Rect } from '../base/rect.js';
import { type FaceMetrics, Font } from './font.js';
import { type FontTraits, GENERIC_FAMILY, STRETCH_NAMES } from './matching.js';
import { graphemeStarts, JOINS } from './unicode.js';

/** Browsers round their measures and limit their sizes. So text outside this range is set at a size within it, and scaled. */
const [MIN_SIZE, MAX_SIZE] = [8, 256];
/** A size at which the rounding of a font's metrics is negligible. */
const METRICS_SIZE = 2048;
/** A character's advance is measured after at most this many of its word, which keeps a long word linear. */
const CONTEXT = 8;
const MAX_KEPT_WIDTHS = 8192;

export function hasBrowserFonts(): boolean {
  return typeof OffscreenCanvasRenderingContext2D === 'function';
}

/** The web fonts of the page or the worker. */
export function pageFonts(): FontFaceSet | undefined {
  return globalThis.document?.fonts ?? (globalThis as { fonts?: FontFaceSet }).fonts;
}

let shared: OffscreenCanvasRenderingContext2D | undefined;

/** One context serves all measuring and drawing. */
export function sharedContext(): OffscreenCanvasRenderingContext2D {
  shared ??= new OffscreenCanvas(1, 1).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  return shared;
}

const quoted = (name: string): string => (GENERIC_FAMILY.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`);

const available = /* @__PURE__ */ new Map<string, boolean>();

/** Whether the browser has a family. No call says so, but one that it lacks leaves text as wide as the next one makes it. */
export function isAvailable(family: string): boolean {
  const widthIn = (families: string): number =>
    Object.assign(sharedContext(), { font: `64px ${families}` }).measureText('Wim 1l@').width;
  // A web font may arrive later, so only a yes is kept.
  if (!available.get(family))
    available.set(
      family,
      ['serif', 'monospace'].some((next) => widthIn(`${quoted(family)}, ${next}`) !== widthIn(next)),
    );
  return available.get(family) as boolean;
}

export class BrowserFont extends Font {
  readonly hasColor = true;
  /** As CSS's `font-family`. */
  readonly cssFamilies: string;
  private readonly cssTraits: string;
  private metrics: FaceMetrics | undefined;
  private emShare: number | undefined;
  private readonly widths = new Map<string, number>();
  private isDestroyed = false;

  constructor(families: readonly string[], traits: Required<FontTraits>) {
    super({ family: families[0], families, ...traits, axes: {} });
    this.cssFamilies = families.map(quoted).join(', ');
    const gapTo = (percent: string): number => Math.abs(Number(percent) - traits.stretch);
    const [[, stretch]] = Object.entries(STRETCH_NAMES).sort(([a], [b]) => gapTo(a) - gapTo(b));
    this.cssTraits = `${traits.style} ${Math.min(Math.max(traits.weight, 1), 1000)} ${stretch}`;
  }

  /** Waits for those of the page's web fonts that it names. One that fails leaves the next family to serve. */
  async loaded(): Promise<this> {
    await pageFonts()
      ?.load(this.cssAt(16))
      .catch(() => {});
    return this;
  }

  get emAscent(): number | undefined {
    this.metricsAt();
    return this.emShare;
  }

  has(): boolean {
    return true;
  }

  destroy(): void {
    this.isDestroyed = true;
    this.widths.clear();
  }

  metricsAt(): FaceMetrics {
    if (this.metrics) return this.metrics;
    const x = Object.assign(sharedContext(), { font: this.cssAt(METRICS_SIZE) }).measureText('x');
    const [ascent, descent, xHeight] = [
      x.fontBoundingBoxAscent,
      x.fontBoundingBoxDescent,
      x.actualBoundingBoxAscent,
    ].map((length) => length / METRICS_SIZE);
    const fromTop = Object.assign(sharedContext(), { textBaseline: 'top' }).measureText('x');
    sharedContext().textBaseline = 'alphabetic';
    this.emShare = (x.actualBoundingBoxAscent - fromTop.actualBoundingBoxAscent) / METRICS_SIZE || undefined;
    // A canvas tells nothing of the rest, so these are the usual values.
    const usual = { lineGap: 0, underlineY: 0.1, underlineWidth: 0.05, subscript: 0.2, superscript: 0.35 };
    this.metrics = { ascent, descent, xHeight, strikeY: -xHeight / 2, ...usual };
    return this.metrics;
  }

  /** Readies the shared context for some text, and returns the context's units to one of the text's. */
  prepare(size: number, isRtl: boolean): number {
    const used = Math.min(Math.max(size, MIN_SIZE), MAX_SIZE);
    Object.assign(sharedContext(), {
      font: this.cssAt(used),
      direction: isRtl ? 'rtl' : 'ltr',
      textAlign: 'left',
      // Without this, advances and outlines are fitted to the pixels of one scale.
      textRendering: 'geometricPrecision',
    });
    return used / size;
  }

  /** The box around the ink of some text, from the left end of its baseline. */
  inkOf(text: string, size: number, isRtl: boolean): Rect {
    const scale = this.prepare(size, isRtl);
    const ink = sharedContext().measureText(text);
    return {
      xMin: -ink.actualBoundingBoxLeft / scale,
      yMin: -ink.actualBoundingBoxAscent / scale,
      xMax: ink.actualBoundingBoxRight / scale,
      yMax: ink.actualBoundingBoxDescent / scale,
    };
  }

  /** Where each character of a run starts, and how far it advances. The advances add up to the browser's width of the whole. */
  measure(text: string, size: number, isRtl: boolean): { starts: number[]; advances: number[] } {
    if (this.isDestroyed) throw new Error(`The font ${show(this.family)} has been destroyed`);
    const scale = this.prepare(size, isRtl);
    const widthOf = (part: string): number => {
      const key = `${size * scale} ${part}`;
      if (this.widths.size === MAX_KEPT_WIDTHS) this.widths.clear();
      if (!this.widths.has(key)) this.widths.set(key, sharedContext().measureText(part).width);
      return this.widths.get(key) as number;
    };
    const starts = graphemeStarts(text);
    /** A letter that is cut off from the next must keep the form that joins it. */
    const cut = (from: number, to: number): string =>
      text.slice(starts[from], starts[to]) + (to > from && joinsAt(text, starts[to]) ? '\u200d' : '');
    let word = 0;
    const advances = starts.slice(1).map((_, i) => {
      if (text[starts[i]] === ' ') word = i;
      const from = Math.max(word, i - CONTEXT);
      return Math.max(widthOf(cut(from, i + 1)) - widthOf(cut(from, i)), 0);
    });
    const total = advances.reduce((sum, advance) => sum + advance, 0);
    const share = total > 0 ? sharedContext().measureText(text).width / total / scale : 0;
    return { starts, advances: advances.map((advance) => advance * share) };
  }

  private cssAt(size: number): string {
    return `${this.cssTraits} ${size}px ${this.cssFamilies}`;
  }
}

/** Whether the letters on both sides of a place are of a script that joins. */
export const joinsAt = (text: string, at: number): boolean =>
  JOINS.test(text[at - 1] ?? '') && JOINS.test(text[at] ?? '');
