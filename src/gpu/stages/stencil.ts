// Stencil has a thread for each slice of a chunk, and runs the kernel on every pixel that it passes through.
import batch from '../../../shaders/batch.wgsl?raw';
import chunks from '../../../shaders/chunks.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import kernel from '../../../shaders/kernel.wgsl?raw';
import stencil from '../../../shaders/stencil.wgsl?raw';
import whole from '../../../shaders/whole.wgsl?raw';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const STENCIL: Stage = { name: 'stencil', wgsl: [batch, draws, chunks, kernel, whole, stencil] };

export function stencilVariant(mode: { ENCODED?: boolean; PIECES?: boolean; COUNTING: boolean }): Variant {
  const { ENCODED = false, PIECES = false, COUNTING } = mode;
  return { stage: STENCIL, mode: { ENCODED, PIECES, COUNTING } };
}

export function dispatchStencil(pass: StagePass): void {
  const { sliceCount, sideCount, cutsFlatPaths, keepsPieces } = pass.batch;
  const COUNTING = pass.switches.counts;
  pass.run('stencil', stencilVariant({ COUNTING }), sliceCount, 'stored chunks');
  // Flat paths that keep their pieces have a dispatch of their own, so that the others do not pay for that code.
  if (cutsFlatPaths) pass.run('stencil', stencilVariant({ PIECES: true, COUNTING }), sliceCount, 'stored chunks');
  pass.run('stencil', stencilVariant({ ENCODED: true, PIECES: keepsPieces, COUNTING }), sideCount);
}
