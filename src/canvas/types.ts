// The public types of the 2D context. They build on the browser's own, so that a library's types accept the context.
import type { Scene } from '../scene/scene.js';

/** A picture that `loadImage` has read. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly naturalWidth: number;
  readonly naturalHeight: number;
  readonly complete: true;
}

/** What a context can draw apart from a browser's images: a loaded image, or another canvas of this entry. */
export type CanvasImage = Image | { readonly scene: Scene; readonly width: number; readonly height: number };

/** A `CanvasRenderingContext2D` whose drawing becomes a scene. */
export type Context2D<Owner = unknown> = CanvasRenderingContext2D & {
  readonly canvas: Owner;
  /** What has been drawn. It follows all later drawing. */
  readonly scene: Scene;
  drawImage(image: CanvasImage, ...place: number[]): void;
  createPattern(image: CanvasImage, repetition: string | null): CanvasPattern | null;
};
