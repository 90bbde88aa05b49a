// Chooses what the command draws with: the GPU or the CPU.
import { renderToPixels } from '../cpu/render.js';
import { requestDevice } from '../node/device.js';
import type { SizedOptions } from '../plan/options.js';
import { createRenderer } from '../renderer/create.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import type { BackendName } from './arguments.js';

export type Draw = (scene: Scene, options: SizedOptions) => Promise<Pixels>;

async function openGpu(): Promise<Draw> {
  const device = await requestDevice();
  const renderer = await createRenderer({ device });
  return async (scene, options) => {
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const [result] = await Promise.allSettled([renderer.renderToPixels(scene, options)]);
    // A failed command would otherwise give a blank file.
    const error = [await device.popErrorScope(), await device.popErrorScope()].find(Boolean);
    if (error) throw new Error(`The GPU failed: ${error.message}`);
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  };
}

/** `tell` hears why, if `auto` chose the CPU. */
export async function openBackend(name: BackendName, tell: (message: string) => void): Promise<Draw> {
  try {
    if (name !== 'cpu') return await openGpu();
  } catch (error) {
    if (name === 'gpu') throw error;
    tell(`using the CPU. ${(error as Error).message}`);
  }
  return async (scene, options) => renderToPixels(scene, options);
}
