// The order of the stages: one batch's trip from draws to pixels.
import type { Batch } from '../batch.js';
import type { Bindings } from '../bindings.js';
import { PIECES, SIZES, WORKLIST } from '../layout.js';
import type { Profiler } from '../profiler.js';
import { dispatchApply } from './apply.js';
import { dispatchBin } from './bin.js';
import { dispatchClear } from './clear.js';
import { dispatchConflicts } from './conflicts.js';
import { dispatchCover } from './cover.js';
import { dispatchCrowded } from './crowded.js';
import { dispatchExpand } from './expand.js';
import { dispatchList } from './list.js';
import { dispatchMark } from './mark.js';
import { StagePass, type Switches } from './pass.js';
import { dispatchPlace } from './place.js';
import { dispatchResolve } from './resolve.js';
import { dispatchSample } from './sample.js';
import { dispatchSeams } from './seams.js';
import { dispatchStencil } from './stencil.js';
import { dispatchUntangle } from './untangle.js';

/** Returns the number of dispatches. */
export function encodeStages(
  encoder: GPUCommandEncoder,
  batch: Batch,
  bindings: Bindings,
  switches: Switches,
  profiler: Profiler | undefined,
): number {
  const { upload, work, sizes } = bindings.given;
  const { tiles, draws, pieces, worklist, firstSizes } = bindings.parts;
  encoder.clearBuffer(work, tiles.offset, draws.offset - tiles.offset);
  if (batch.keepsPieces) {
    encoder.clearBuffer(work, pieces.offset, 4 * PIECES.words);
    encoder.clearBuffer(work, worklist.offset, 4 * WORKLIST.words);
  }
  encoder.copyBufferToBuffer(upload, firstSizes.offset, sizes, 0, 4 * SIZES.words);

  const pass = new StagePass(encoder, batch, bindings, switches, profiler);
  dispatchPlace(pass);
  dispatchBin(pass);
  dispatchExpand(pass);
  dispatchMark(pass);
  dispatchClear(pass);
  dispatchStencil(pass);
  dispatchResolve(pass);
  dispatchList(pass);
  if (batch.hasSeams) {
    dispatchConflicts(pass);
    dispatchSeams(pass);
    dispatchCrowded(pass, 'conflicts');
    dispatchSample(pass, 'conflicts');
  }
  // After the conflicts, which need the plain sums and settle the tangles in their pixels too.
  if (batch.hasTangles) {
    dispatchUntangle(pass);
    dispatchCrowded(pass, 'tangles');
    dispatchSample(pass, 'tangles');
  }
  dispatchApply(pass);
  dispatchCover(pass);
  pass.end();
  profiler?.keepCounters(encoder, work, tiles.offset);
  return pass.dispatches;
}
