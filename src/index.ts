export type { RenderOptions, SizedOptions } from './frame/options.js';
export type { FillRule } from './geometry/contours.js';
export type { Matrix, Transform } from './geometry/matrix.js';
export { type CornerRadius, Path } from './geometry/path.js';
export type { LineCap, LineJoin } from './geometry/stroke/style.js';
export type { Frame, PrepareOptions } from './gpu/prepared.js';
export type { RendererStats } from './gpu/stats.js';
export { createRenderer } from './renderer/create.js';
export type { Renderer, RendererOptions, RenderTarget, TargetOptions } from './renderer/types.js';
export type { Pixels } from './scene/bitmap.js';
export {
  type ColorStop,
  type ConicGradientOptions,
  conicGradient,
  type Gradient,
  type LinearGradientOptions,
  linearGradient,
  type RadialGradientOptions,
  radialGradient,
  type Spread,
} from './scene/gradient.js';
export type { BlendMode, Clip, Group, GroupOptions, MaskType } from './scene/group.js';
export { type ImageOptions, type ImagePaint, type ImageSource, imagePaint, type Repetition } from './scene/image.js';
export { Scene } from './scene/scene.js';
export type { FillOptions, Paint, Shape, StrokeOptions } from './scene/shape.js';
export type { Overlap } from './scene/style.js';
