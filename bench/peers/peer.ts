import type { Matrix } from 'pochoir';
import type { Change } from '../animations.js';
import { type Drawing, SIZE } from '../drawing.js';

/** One renderer, drawing on white into its own canvas. */
export interface Peer {
  readonly canvas: HTMLCanvasElement;
  /** Builds the renderer's own paths and scene, in place of the last. */
  load(drawing: Drawing): void;
  /** `view` is a uniform scale and a shift. `change` says what has changed in the drawing since the last frame. */
  draw(view: Matrix, change?: Change): void;
  /** Settles when the GPU has finished the frame. */
  finish(): Promise<unknown> | undefined;
}

/** It is never shown: compositing it would compete for the same GPU. */
export function createBenchCanvas(): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE, hidden: true });
  canvas.id = `canvas${document.body.childElementCount}`;
  return document.body.appendChild(canvas);
}

/** Waits on the device that a WebGPU canvas is configured for. */
export function finishWebGpu(canvas: HTMLCanvasElement): Promise<undefined> {
  const device = canvas.getContext('webgpu')?.getConfiguration()?.device;
  if (!device) throw new Error('The renderer is not drawing with WebGPU');
  return device.queue.onSubmittedWorkDone();
}
