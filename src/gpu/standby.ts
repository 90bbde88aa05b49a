// The variants that are compiled before a frame needs them. Together they can draw anything.
import { PASSES } from '../frame/filter-pass.js';
import { USES } from '../scene/node.js';
import { LISTS } from './layout.js';
import type { Variant } from './variants.js';

const PAINTS = { GRADIENTS: true, IMAGES: true, FILTERS: true };
const OUTPUTS = { WRITES_STRAIGHT: true, WRITES_WIDE: true };
const BLENDING = { BLENDS: true, LUMINANCE: true, FOLDING: true, MOSAICS: true, OVERLAY: true };

/** The variant that solves each list of pixels. */
export const SOLVERS = {
  conflicts: { stage: 'seams', task: { LIST: LISTS.CONFLICTS, REST: LISTS.CROWDED_CONFLICTS } },
  crowdedConflicts: { stage: 'crowded', task: { LIST: LISTS.CROWDED_CONFLICTS, REST: LISTS.SAMPLED_CONFLICTS } },
  sampledConflicts: { stage: 'sample', task: { LIST: LISTS.SAMPLED_CONFLICTS } },
  tangles: { stage: 'untangle', task: { LIST: LISTS.TANGLES, REST: LISTS.BUSY_TANGLES } },
  busyTangles: { stage: 'untangle', task: { LIST: LISTS.BUSY_TANGLES, REST: LISTS.CROWDED_TANGLES, EIGHT: true } },
  crowdedTangles: { stage: 'crowded', task: { LIST: LISTS.CROWDED_TANGLES, REST: LISTS.SAMPLED_TANGLES } },
  sampledTangles: { stage: 'sample', task: { LIST: LISTS.SAMPLED_TANGLES } },
} satisfies Record<string, Variant>;

/** What a first frame of plain fills needs. `renderToPixels` writes straight alpha, and `render` does not. */
export function plainVariants(COUNTING: boolean, WRITES_STRAIGHT: boolean): Variant[] {
  return [
    ...(['place', 'bin', 'mark', 'clear', 'resolve'] as const).map((stage) => ({ stage })),
    { stage: 'stencil', task: { COUNTING } },
    { stage: 'list', task: { COUNTING }, features: { WRITES_STRAIGHT } },
    { stage: 'cover', features: { WRITES_STRAIGHT } },
  ];
}

/** All that any view or edit can need of a scene that `uses` some of the features in `USES`. */
export function standbyVariants(uses: number, COUNTING: boolean): Variant[] {
  const variants: Variant[] = [
    { stage: 'cover', features: { LAYERS: true, SPLIT: true, ...BLENDING, ...PAINTS, ...OUTPUTS } },
    { stage: 'list', task: { COUNTING }, features: { LAYERS: true, SPLIT: true, SEAMS: true, ...OUTPUTS } },
    { stage: 'expand' },
    { stage: 'mark', task: { SKETCHED: true } },
    { stage: 'clear', task: { PIECES: true } },
    { stage: 'stencil', task: { SKETCHED: true, COUNTING } },
    { stage: 'stencil', task: { SKETCHED: true, PIECES: true, COUNTING } },
    SOLVERS.tangles,
    SOLVERS.busyTangles,
    SOLVERS.crowdedTangles,
    SOLVERS.sampledTangles,
    { stage: 'size' },
    { stage: 'apply' },
    { stage: 'resample' },
  ];
  if (uses & USES.SEAMS)
    variants.push(
      { stage: 'stencil', task: { PIECES: true, COUNTING } },
      { stage: 'conflicts' },
      SOLVERS.conflicts,
      { ...SOLVERS.crowdedConflicts, features: PAINTS },
      { ...SOLVERS.sampledConflicts, features: PAINTS },
    );
  if (uses & USES.FILTERS)
    for (const KIND of Object.values(PASSES).filter((kind) => kind !== PASSES.HOST))
      variants.push({ stage: 'filter', task: { KIND }, features: { CONVERTS: true, BLENDS: true } });
  return variants;
}
