// Sets and measures a context's text. Libraries set the same few strings on every frame, so each is laid out once.
import type { Matrix } from '../base/matrix.js';
import { inflate, isEmpty, type Rect, transformRect } from '../base/rect.js';
import type { Path } from '../geometry/path.js';
import type { Paint } from '../scene/shape.js';
import { BrowserFont } from '../text/browser-font.js';
import { type FontTraits, nearest, STRETCH_NAMES, variationsFor } from '../text/matching.js';
import { BASELINES, type TextStyle } from '../text/options.js';
import { Text } from '../text/text.js';
import { parseLength } from './css-font.js';
import { chooseFonts, type FontChoice, fontsRevision } from './fonts.js';
import type { TextSetting } from './state.js';

const MAX_FACES = 64;
/** The characters that one face keeps laid out. Each line counts for some more. */
const MAX_CHARACTERS = 2 ** 15;
const CHARACTERS_PER_LINE = 8;
/** How a style that the font lacks is made up: the slant of an italic, and how far a bold spreads, in ems. */
const SLANT = 0.25;
const BOLD_SPREAD = 1 / 64;
const NO_INK: Rect = { xMin: 0, yMin: 0, xMax: 0, yMax: 0 };

const CAPS_FEATURES: Record<CanvasFontVariantCaps, Record<string, boolean>> = {
  normal: {},
  'small-caps': { smcp: true },
  'all-small-caps': { smcp: true, c2sc: true },
  'petite-caps': { pcap: true },
  'all-petite-caps': { pcap: true, c2pc: true },
  unicase: { unic: true },
  'titling-caps': { titl: true },
};

/** Some text in one face. Its origin is the left end of its alphabetic baseline. */
export class Line {
  readonly label: Text;
  readonly width: number;
  private measured: Rect | undefined;
  private haloed: { readonly paint: Paint; readonly width: number; readonly label: Text } | undefined;
  private knownOutline: Path | null | undefined;

  constructor(text: string, style: TextStyle) {
    this.label = new Text(text, style);
    this.width = this.label.metrics.width;
  }

  get ink(): Rect {
    this.measured ??= this.label.inkBounds;
    return this.measured;
  }

  /** A label with a halo, which stands in for a stroke of the browser's text, and for a bold that a font lacks. */
  withHalo(paint: Paint, width: number): Text {
    if (this.haloed?.paint !== paint || this.haloed.width !== width) {
      this.haloed = { paint, width, label: this.label.clone() };
      this.haloed.label.restyle({ halo: { paint, width } });
    }
    return this.haloed.label;
  }

  /** Null if the browser draws some of it. */
  get outline(): Path | null {
    if (this.knownOutline === undefined) this.knownOutline = this.label.hasOutlines ? this.label.toPath() : null;
    return this.knownOutline;
  }
}

/** A font at one size, with all else that decides how text is shaped. */
export class Face {
  /** How far each baseline lies above the alphabetic one. */
  readonly baselines: Record<CanvasTextBaseline, number>;
  readonly ascent: number;
  readonly descent: number;
  /** How far its glyphs are to be spread, for a bold that the font lacks. */
  readonly spread: number;
  /** Browsers put the baseline of their own text on whole pixels. */
  readonly isBrowsers: boolean;
  private readonly slant: number;
  private readonly style: TextStyle;
  private readonly lines = new Map<string, Line>();
  private characters = 0;

  constructor({ font, letterSpacing, wordSpacing, fontKerning, fontVariantCaps, lang }: TextSetting, isRtl: boolean) {
    const { size, weight, style } = font;
    const [stretch] = Object.entries(STRETCH_NAMES).find(([, name]) => name === font.stretch) ?? [];
    const traits = { weight, style, stretch: Number(stretch) };
    const { fonts, first } = choiceOf(font.families, traits);
    this.style = {
      font: fonts,
      size,
      align: 'left',
      direction: isRtl ? 'rtl' : 'ltr',
      letterSpacing: parseLength(letterSpacing, size),
      wordSpacing: parseLength(wordSpacing, size),
      language: /^[\w-]{1,64}$/.test(lang) && lang !== 'inherit' ? lang : undefined,
      features: { ...CAPS_FEATURES[fontVariantCaps], ...(fontKerning === 'none' && { kern: false }) },
      variations: variationsFor(traits),
    };
    this.isBrowsers = first instanceof BrowserFont;
    this.spread = weight >= 600 && nearest(first, 'wght', first.weight, weight) < 600 ? BOLD_SPREAD * size : 0;
    this.slant =
      style !== 'normal' && first.style === 'normal' && !('slnt' in first.axes || 'ital' in first.axes) ? SLANT : 0;
    ({ ascent: this.ascent, descent: this.descent } = new Text('', this.style).metrics);
    const heightOf = (baseline: CanvasTextBaseline): number => new Text('', { ...this.style, baseline }).firstBaseline;
    this.baselines = Object.fromEntries(BASELINES.map((name) => [name, heightOf(name)])) as Face['baselines'];
  }

  lineOf(text: string): Line {
    let line = this.lines.get(text);
    if (!line) {
      // A canvas breaks no lines.
      line = new Line(text.replace(/[\t\n\v\f\r\u0085\u2028\u2029]/g, ' '), this.style);
      this.characters += CHARACTERS_PER_LINE + text.length;
      if (this.characters > MAX_CHARACTERS) {
        this.lines.clear();
        this.characters = 0;
      }
      this.lines.set(text, line);
    }
    return line;
  }

  /** From a line's coordinates to the context's. `side` is the share of it that lies left of the point. */
  placeOf(
    { width }: Line,
    x: number,
    y: number,
    side: number,
    baseline: CanvasTextBaseline,
    maxWidth = Infinity,
  ): Matrix {
    const squeeze = Math.min(maxWidth / width, 1);
    return [squeeze, 0, 0 - squeeze * this.slant, 1, x - side * squeeze * width, y + this.baselines[baseline]];
  }

  measure(line: Line, side: number, baseline: CanvasTextBaseline): TextMetrics {
    return new Metrics(this, line, this.placeOf(line, 0, 0, side, baseline));
  }
}

/** Most callers want only the width, so the rest is worked out when it is read. */
class Metrics implements TextMetrics {
  constructor(
    private readonly face: Face,
    private readonly line: Line,
    private readonly place: Matrix,
  ) {}

  get width(): number {
    return this.line.width;
  }

  get actualBoundingBoxLeft(): number {
    return 0 - this.ink.xMin;
  }

  get actualBoundingBoxRight(): number {
    return this.ink.xMax;
  }

  get actualBoundingBoxAscent(): number {
    return 0 - this.ink.yMin;
  }

  get actualBoundingBoxDescent(): number {
    return this.ink.yMax;
  }

  /** Browsers round these two, and libraries lay text out by them. */
  get fontBoundingBoxAscent(): number {
    return Math.round(this.face.ascent) - this.place[5];
  }

  get fontBoundingBoxDescent(): number {
    return Math.round(this.face.descent) + this.place[5];
  }

  get emHeightAscent(): number {
    return this.face.baselines.top - this.place[5];
  }

  get emHeightDescent(): number {
    return this.place[5] - this.face.baselines.bottom;
  }

  get alphabeticBaseline(): number {
    return 0 - this.place[5];
  }

  get hangingBaseline(): number {
    return this.face.baselines.hanging - this.place[5];
  }

  get ideographicBaseline(): number {
    return this.face.baselines.ideographic - this.place[5];
  }

  private get ink(): Rect {
    const { ink } = this.line;
    return transformRect(isEmpty(ink) ? NO_INK : inflate(ink, this.face.spread), this.place);
  }
}

const faces = /* @__PURE__ */ new Map<string, Face>();
const keys = /* @__PURE__ */ new WeakMap<object, string>();
const choices = /* @__PURE__ */ new Map<string, FontChoice>();
let revision = 0;

/** All the sizes of a font share its glyphs. */
function choiceOf(families: readonly string[], traits: Required<FontTraits>): FontChoice {
  const key = JSON.stringify([families, traits]);
  if (!choices.has(key)) choices.set(key, chooseFonts(families, traits));
  return choices.get(key) as FontChoice;
}

export function faceOf(setting: TextSetting, isRtl: boolean): Face {
  const { font, letterSpacing, wordSpacing, fontKerning, fontVariantCaps, lang } = setting;
  const now = fontsRevision();
  if (now !== revision || choices.size > MAX_FACES) choices.clear();
  if (now !== revision || faces.size > MAX_FACES) faces.clear();
  revision = now;
  if (!keys.has(font)) keys.set(font, JSON.stringify(font));
  const key = `${keys.get(font)} ${letterSpacing} ${wordSpacing} ${fontKerning} ${fontVariantCaps} ${isRtl} ${lang}`;
  if (!faces.has(key)) faces.set(key, new Face(setting, isRtl));
  return faces.get(key) as Face;
}
