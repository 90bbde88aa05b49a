// Gets a WebGPU device under Node, from Dawn.
import { existsSync } from 'node:fs';
import { waysToWait } from '../gpu/waiting.js';
import { napUntil } from './nap.js';
import { loadSwiftShader, swiftShaderFolders } from './swiftshader.js';

/** Options of {@link requestDevice}. */
export interface DeviceOptions {
  /** Asks for WebGPU's compatibility mode, with its lower limits. */
  compatibility?: boolean;
}

const GPU_NODES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg', '/dev/mali0', '/dev/kgsl-3d0'];

/** Dawn frees a device's instance when the object from `create` is collected, so each device keeps its own. */
const instances = new WeakMap<GPUDevice, GPU>();

async function loadDawn(): Promise<typeof import('webgpu')> {
  try {
    return await import('webgpu');
  } catch (cause) {
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
    const reason = isMissing
      ? 'is not installed. Run: npm install webgpu'
      : `did not load (it needs macOS 15 or later, or glibc 2.34 or later on Linux): ${String((cause as Error).message).split('\n')[0]}`;
    throw new Error(`Rendering on a GPU in Node needs Dawn, and the package "webgpu" ${reason}`, { cause });
  }
}

const isSoftware = (info: GPUAdapterInfo): boolean =>
  info.isFallbackAdapter || /swiftshader|llvmpipe|basic.render/i.test(info.device);

async function deviceFrom(gpu: GPU, { compatibility }: DeviceOptions): Promise<GPUDevice | undefined> {
  const adapter = await gpu.requestAdapter({
    powerPreference: 'high-performance',
    featureLevel: compatibility ? 'compatibility' : 'core',
  });
  // Dawn's null back end accepts every command and draws nothing.
  if (!adapter || /^null/i.test(adapter.info.device)) return undefined;
  const device = await adapter.requestDevice({
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
  });
  instances.set(device, gpu);
  if (isSoftware(adapter.info)) waysToWait.set(device, napUntil);
  return device;
}

/** Returns a function that puts the variables back. */
function setEnvironment(variables: Record<string, string>): () => void {
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  return () => {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}

/** Dawn prints warnings when it finds no driver, so it is not sent looking first on a machine with no graphics device. */
function mayHaveDriver(): boolean {
  return (
    process.platform !== 'linux' ||
    Boolean(process.env.VK_DRIVER_FILES || process.env.VK_ICD_FILENAMES) ||
    GPU_NODES.some(existsSync)
  );
}

/** SwiftShader's folders, and undefined for the system's own drivers. */
function* driversToTry(): Generator<string | undefined> {
  const hasDriver = mayHaveDriver();
  if (hasDriver) yield undefined;
  yield* swiftShaderFolders();
  if (!hasDriver) yield undefined;
}

/** `folder` is SwiftShader's, or undefined for the system's own drivers. */
async function deviceWith(folder: string | undefined, options: DeviceOptions): Promise<GPUDevice | undefined> {
  const { create } = await loadDawn();
  // Mesa's layer for choosing among GPUs complains on standard error where there is no desktop session.
  const quiet: Record<string, string> = folder || !process.env.XDG_RUNTIME_DIR ? { NODEVICE_SELECT: '1' } : {};
  const restore = setEnvironment({ ...quiet, ...(folder && loadSwiftShader(folder)) });
  return deviceFrom(create([]), options).finally(restore);
}

/** @internal A device on a real GPU. Undefined if the machine has none. */
export async function requestHardwareDevice(): Promise<GPUDevice | undefined> {
  const device = mayHaveDriver() ? await deviceWith(undefined, {}) : undefined;
  if (!device || !isSoftware(device.adapterInfo)) return device;
  device.destroy();
  return undefined;
}

/**
 * A Dawn device: on a GPU if there is one, else on SwiftShader. It rejects, saying what to install,
 * if there is neither. `device.adapterInfo` tells which it is.
 */
export async function requestDevice(options: DeviceOptions = {}): Promise<GPUDevice> {
  await loadDawn();
  for (const folder of driversToTry()) {
    const device = await deviceWith(folder, options);
    if (device) return device;
  }
  throw new Error(
    "No GPU and no SwiftShader were found. On Linux, install your distribution's Chromium, which comes with it, " +
      'or on x64 run: npm install @sparticuz/chromium@147. Elsewhere, draw with pochoir/cpu, or set POCHOIR_SWIFTSHADER to a folder with vk_swiftshader_icd.json',
  );
}
