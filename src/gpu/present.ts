import type { FrameSettings } from '../frame/options.js';
import type { Pane } from '../frame/panes.js';
import { PANE } from './layout.js';
import { strideOf } from './pictures.js';
import type { Pipelines } from './pipelines.js';
import type { Recorder } from './recorder.js';

/** Uploads where a pane lies in its target, and binds its picture for the present shader. */
export function bindPane(
  pipelines: Pipelines,
  recorder: Recorder,
  pane: Pane,
  target: FrameSettings,
  picture: GPUBuffer,
  under = picture,
): GPUBindGroup {
  const buffer = recorder.upload(4 * PANE.words);
  const words = new Uint32Array(PANE.words);
  words.set([pane.x, pane.y, pane.width, pane.height], PANE.at.x);
  words.set([target.width, target.height], PANE.at.targetWidth);
  words[PANE.at.stride] = strideOf(pane);
  pipelines.device.queue.writeBuffer(buffer, 0, words);
  return pipelines.bindGroup('present', {
    pane: { buffer, size: 256 },
    picture: { buffer: picture },
    under: { buffer: under },
  });
}
