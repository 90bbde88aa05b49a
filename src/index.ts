// The entry `pochoir`: paths, scenes, paints and the renderer.
export type { Matrix, Transform } from './base/matrix.js';
export type { Rect } from './base/rect.js';
export type { FillRule } from './geometry/contours.js';
export { type CornerRadius, Path } from './geometry/path.js';
export type { PathPoint } from './geometry/ruler.js';
export type { LineCap, LineJoin, StrokeAlign } from './geometry/stroke/style.js';
export type { ShapeStyle } from './geometry/style.js';
export type { Overlap } from './geometry/styled-path.js';
export type { Frame, PrepareOptions } from './gpu/output/prepared.js';
export type { PassFormat } from './gpu/pipelines/variants.js';
export type { RendererStats } from './gpu/stats.js';
export type { RenderOptions, SizedOptions } from './plan/options.js';
export { createRenderer } from './renderer/create.js';
export type { Renderer, RendererOptions, RenderTarget, TargetOptions } from './renderer/types.js';
export type { Pixels } from './scene/bitmap.js';
export type { BlendMode, MaskType } from './scene/blend-modes.js';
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
export type { AddOptions, Clip, Group, GroupOptions } from './scene/group.js';
export { type ImageOptions, type ImagePaint, imagePaint, type Repetition } from './scene/image.js';
export type { ImageSource } from './scene/image-source.js';
export type { InstanceArrays, InstanceOptions, Instances } from './scene/instances.js';
export type { BoundsOptions, NodeOptions, ViewOptions } from './scene/node.js';
export type { PickOptions } from './scene/probe.js';
export { Scene } from './scene/scene.js';
export type { Shadow } from './scene/shadows.js';
export type { FillOptions, Paint, Shape, StrokeOptions } from './scene/shape.js';
