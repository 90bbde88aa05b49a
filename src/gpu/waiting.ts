// Waits for the GPU, in the way that suits where the device came from.

type Wait = (work: Promise<unknown>) => Promise<unknown>;

/** How to wait on a device, where plain waiting is slow. `pochoir/node` fills it in. */
export const waysToWait = /* @__PURE__ */ new WeakMap<GPUDevice, Wait>();

export function waitOn(device: GPUDevice, work: Promise<unknown>): Promise<unknown> {
  return waysToWait.get(device)?.(work) ?? work;
}
