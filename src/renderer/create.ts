// `createRenderer`, which chooses between the GPU and the fallback.
import { checkAtLeast, checkChoice, show } from '../base/check.js';
import { checkTolerance } from '../plan/options.js';
import { requestOwnDevice } from './device.js';
import { GpuRenderer, MIN_MEMORY_BUDGET } from './gpu-renderer.js';
import type { Renderer, RendererOptions } from './types.js';

const DEFAULT_MEMORY_BUDGET = 128 * 2 ** 20;
const DEFAULT_IMAGE_BUDGET = 256 * 2 ** 20;
const MIN_IMAGE_BUDGET = 2 ** 20;

/** Creates a renderer. It rejects, saying why, if there is no WebGPU and no `fallback`. */
export async function createRenderer(options: RendererOptions = {}): Promise<Renderer> {
  const { device, fallback } = options;
  const tolerance = checkTolerance(options.tolerance);
  const memoryBudget = checkAtLeast('memoryBudget', options.memoryBudget ?? DEFAULT_MEMORY_BUDGET, MIN_MEMORY_BUDGET);
  const imageBudget = checkAtLeast('imageBudget', options.imageBudget ?? DEFAULT_IMAGE_BUDGET, MIN_IMAGE_BUDGET);
  const timing = Boolean(options.timing);
  if (fallback !== undefined) checkChoice('fallback', fallback, ['cpu']);
  if (device !== undefined && typeof device?.createBuffer !== 'function')
    throw new TypeError(`device must be a GPUDevice, got ${show(device)}`);
  const Profiler = timing ? (await import('../gpu/profiler.js')).Profiler : undefined;
  try {
    return await GpuRenderer.create(device ?? (await requestOwnDevice(timing)), {
      ...options,
      tolerance,
      memoryBudget,
      imageBudget,
      Profiler,
    });
  } catch (error) {
    if (!fallback) throw error;
    const { CpuRenderer } = await import('./cpu-renderer.js');
    return new CpuRenderer({ tolerance, damage: options.damage });
  }
}
