// The glyphs and the metrics of a font.
import type * as HarfBuzz from 'harfbuzzjs';
import { Path } from '../geometry/path.js';
import type { Engine } from './engine.js';
import type { FaceMetrics } from './font.js';
import { type FontFile, UNITS, type Variations } from './font-file.js';

/** @internal A font at one setting of its axes. Each glyph has one path, in ems with y down, that all text shares. */
export class Typeface {
  readonly engine: Engine;
  readonly metrics: FaceMetrics;
  private readonly key: string;
  private readonly paths = new Map<number, Path>();

  constructor(
    readonly file: FontFile,
    private readonly variations: Variations,
    readonly hasColor: boolean,
  ) {
    this.engine = file.engine;
    this.key = variations.join();
    const { hb } = this.engine;
    const { shaper } = this;
    const { ascender, descender, lineGap } = shaper.hExtents();
    const metric = (name: keyof typeof hb.MetricsTag): number =>
      shaper.getMetricPositionWithFallback(hb.MetricsTag[name]) / UNITS;
    this.metrics = {
      ascent: ascender / UNITS,
      descent: -descender / UNITS,
      lineGap: lineGap / UNITS,
      xHeight: metric('X_HEIGHT'),
      underlineY: -metric('UNDERLINE_OFFSET'),
      underlineWidth: metric('UNDERLINE_SIZE'),
      strikeY: -metric('STRIKEOUT_OFFSET'),
      subscript: metric('SUBSCRIPT_EM_Y_OFFSET'),
      superscript: metric('SUPERSCRIPT_EM_Y_OFFSET'),
    };
  }

  /** Valid until another font is used. */
  get shaper(): HarfBuzz.Font {
    return this.file.shaper(this.key, this.variations);
  }

  pathOf(glyph: number): Path {
    let path = this.paths.get(glyph);
    if (!path) {
      path = new Path();
      for (const { type, values } of this.shaper.glyphToJson(glyph)) {
        const [a, b, c, d, e, f] = values.map((value, i) => (i % 2 ? -value : value) / UNITS);
        if (type === 'M') path.moveTo(a, b);
        else if (type === 'L') path.lineTo(a, b);
        else if (type === 'Q') path.quadraticCurveTo(a, b, c, d);
        else if (type === 'C') path.bezierCurveTo(a, b, c, d, e, f);
        else path.closePath();
      }
      // Many web fonts leave the glyph for a missing character blank.
      if (glyph === 0 && path.builder.isEmpty) {
        const width = Math.max(this.shaper.glyphHAdvance(0) / UNITS, 0.4);
        path.rect(0.08, -0.7, width - 0.16, 0.7).rect(width - 0.13, -0.65, 0.26 - width, 0.6);
      }
      this.paths.set(glyph, path);
    }
    return path;
  }
}
