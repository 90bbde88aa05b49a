// All that `save` keeps of a context.
import { IDENTITY, type Matrix } from '../base/matrix.js';
import type { Clip } from './clip.js';
import { type CssFont, DEFAULT_FONT } from './css-font.js';
import type { ShadowStyle } from './sources.js';
import type { Style } from './styles.js';

/** What decides how text is shaped. */
export interface TextSetting {
  readonly font: CssFont;
  readonly letterSpacing: string;
  readonly wordSpacing: string;
  readonly fontKerning: CanvasFontKerning;
  readonly fontVariantCaps: CanvasFontVariantCaps;
  readonly lang: string;
}

type Writable<T> = { -readonly [Name in keyof T]: T[Name] };

export interface State extends Writable<TextSetting>, Writable<ShadowStyle> {
  matrix: Matrix;
  clip: Clip;
  fillStyle: Style;
  strokeStyle: Style;
  globalAlpha: number;
  globalCompositeOperation: GlobalCompositeOperation | 'clear';
  filter: string;
  imageSmoothingEnabled: boolean;
  imageSmoothingQuality: ImageSmoothingQuality;
  lineWidth: number;
  lineCap: CanvasLineCap;
  lineJoin: CanvasLineJoin;
  miterLimit: number;
  lineDash: readonly number[];
  lineDashOffset: number;
  textAlign: CanvasTextAlign;
  textBaseline: CanvasTextBaseline;
  textRendering: CanvasTextRendering;
  direction: CanvasDirection;
}

export function initialState(clip: Clip): State {
  return {
    matrix: IDENTITY,
    clip,
    fillStyle: 'black',
    strokeStyle: 'black',
    globalAlpha: 1,
    globalCompositeOperation: 'source-over',
    filter: 'none',
    imageSmoothingEnabled: true,
    imageSmoothingQuality: 'low',
    lineWidth: 1,
    lineCap: 'butt',
    lineJoin: 'miter',
    miterLimit: 10,
    lineDash: [],
    lineDashOffset: 0,
    shadowColor: 'transparent',
    shadowBlur: 0,
    shadowOffsetX: 0,
    shadowOffsetY: 0,
    font: DEFAULT_FONT,
    letterSpacing: '0px',
    wordSpacing: '0px',
    fontKerning: 'auto',
    fontVariantCaps: 'normal',
    lang: 'inherit',
    textAlign: 'start',
    textBaseline: 'alphabetic',
    textRendering: 'auto',
    direction: 'inherit',
  };
}
