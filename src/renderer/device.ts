/** Requests a device from the browser. An adapter gives only one, so each call starts afresh. */
export async function requestOwnDevice(timing: boolean): Promise<GPUDevice> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) {
    const reason =
      globalThis.isSecureContext === undefined
        ? "outside a browser, pass { device: await requestDevice() } from 'pochoir/node'"
        : globalThis.isSecureContext
          ? 'this browser has no navigator.gpu'
          : 'the page is not a secure context, so serve it over HTTPS or from localhost';
    throw new Error(`WebGPU is not available: ${reason}`);
  }
  const adapter = (await gpu.requestAdapter()) ?? (await gpu.requestAdapter({ featureLevel: 'compatibility' }));
  if (!adapter)
    throw new Error('WebGPU is not available: the browser found no usable adapter, or has blocked this GPU');
  return adapter.requestDevice({
    requiredFeatures: timing && adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
  });
}
