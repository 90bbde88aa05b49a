// Chooses what the command draws with: the GPU or the CPU.
import { renderToPixels } from '../cpu/render.js';
import { requestDevice, requestHardwareDevice } from '../node/device.js';
import type { SizedOptions } from '../plan/options.js';
import { createRenderer } from '../renderer/create.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import type { BackendName } from './arguments.js';

export type Draw = (scene: Scene, options: SizedOptions) => Promise<Pixels>;

export const drawOnCpu: Draw = async (scene, options) => renderToPixels(scene, options);

async function openGpu(device: GPUDevice): Promise<Draw> {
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

/** `auto` takes only a real GPU, since a software one is slower than the CPU path. `tell` hears why, if one cannot be used. */
export async function openBackend(name: BackendName, tell: (message: string) => void): Promise<Draw> {
  if (name === 'gpu') return openGpu(await requestDevice());
  try {
    const device = name === 'auto' && (await requestHardwareDevice());
    if (device) return await openGpu(device);
  } catch (error) {
    tell(`using the CPU. ${(error as Error).message}`);
  }
  return drawOnCpu;
}
