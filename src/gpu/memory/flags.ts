// WebGPU's flag values. Dawn's Node binding does not make them global.

/** A buffer's usage, and the mode to map it in. */
export const MAP_READ = 1;
export const COPY_SRC = 4;
export const COPY_DST = 8;
export const UNIFORM = 64;
export const STORAGE = 128;
export const INDIRECT = 256;
export const QUERY_RESOLVE = 512;
export const UPLOAD_USAGE = UNIFORM | STORAGE | COPY_SRC | COPY_DST;

export const TEXTURE_COPY_SRC = 1;
export const TEXTURE_COPY_DST = 2;
export const TEXTURE_BINDING = 4;
export const STORAGE_BINDING = 8;
export const RENDER_ATTACHMENT = 16;

/** The default limits' alignment for bindings, and for rows in a texture copy. */
export const ALIGNMENT = 256;

export function aligned(bytes: number): number {
  return Math.max(Math.ceil(bytes / ALIGNMENT), 1) * ALIGNMENT;
}

/** The largest buffer that can be bound whole. The cap keeps every index within 32 bits. */
export function bindingLimit({ limits }: GPUDevice): number {
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 30) & -ALIGNMENT;
}
