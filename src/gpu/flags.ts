// WebGPU's flag values. Dawn's Node binding does not make them global.

export const BUFFER = {
  MAP_READ: 1,
  COPY_SRC: 4,
  COPY_DST: 8,
  UNIFORM: 64,
  STORAGE: 128,
  INDIRECT: 256,
  QUERY_RESOLVE: 512,
} as const;
export const TEXTURE = { COPY_SRC: 1, COPY_DST: 2, RENDER_ATTACHMENT: 16 } as const;
export const MAP_READ = 1;

/** The default limits' alignment for bindings, and for rows in a texture copy. */
export const ALIGNMENT = 256;

export function aligned(bytes: number): number {
  return Math.max(Math.ceil(bytes / ALIGNMENT), 1) * ALIGNMENT;
}

/** The largest buffer that can be bound whole. The cap keeps every index within 32 bits. */
export function bindingLimit({ limits }: GPUDevice): number {
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 30) & -ALIGNMENT;
}
