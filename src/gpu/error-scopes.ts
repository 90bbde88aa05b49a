// WebGPU hands out objects at once, and says only later whether it could make them.

/** Calls `create`, and gives its result with a promise of the first error of these kinds that it caused. */
export function watched<T>(
  device: GPUDevice,
  kinds: readonly GPUErrorFilter[],
  create: () => T,
): [result: T, error: Promise<GPUError | undefined>] {
  // Popping fails only on a lost device, which is reported by itself.
  const popAll = (): Promise<GPUError | undefined> =>
    Promise.all(kinds.map(() => device.popErrorScope().catch(() => null))).then(
      (errors) => errors.find(Boolean) ?? undefined,
    );
  for (const kind of kinds) device.pushErrorScope(kind);
  try {
    return [create(), popAll()];
  } catch (error) {
    popAll();
    throw error;
  }
}
