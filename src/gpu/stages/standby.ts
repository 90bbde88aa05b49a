// The variants that are compiled before a frame needs them. Together they can draw anything.
import { PASSES } from '../../filter/passes.js';
import { USES } from '../../scene/node.js';
import type { Variant } from '../pipelines/variants.js';
import { APPLY } from './apply.js';
import { BIN } from './bin.js';
import { clearVariant } from './clear.js';
import { CONFLICTS } from './conflicts.js';
import { COVER } from './cover.js';
import { CROWDED_CONFLICTS, CROWDED_TANGLES } from './crowded.js';
import { EXPAND } from './expand.js';
import { FILTER } from './filter.js';
import { listVariant } from './list.js';
import { MARK, MARK_ENCODED } from './mark.js';
import { PLACE } from './place.js';
import { RESAMPLE } from './resample.js';
import { RESOLVE } from './resolve.js';
import { SAMPLE_CONFLICTS, SAMPLE_TANGLES } from './sample.js';
import { SEAMS_VARIANT } from './seams.js';
import { SIZE } from './size.js';
import { stencilVariant } from './stencil.js';
import { UNTANGLE_VARIANTS } from './untangle.js';

const PAINTS = { GRADIENTS: true, IMAGES: true, FILTERS: true };
const OUTPUTS = { WRITES_STRAIGHT: true, WRITES_WIDE: true };
const BLENDING = {
  BLENDS: true,
  LUMINANCE: true,
  FOLDING: true,
  MOSAICS: true,
  BOXES: true,
  BLURS: true,
  SOFT_BLURS: true,
  OVERLAY: true,
};

/** What a first frame of plain fills needs. `renderToPixels` writes straight alpha, and `render` does not. */
export function plainVariants(COUNTING: boolean, WRITES_STRAIGHT: boolean): Variant[] {
  return [
    ...[PLACE, BIN, MARK, RESOLVE].map((stage) => ({ stage })),
    clearVariant(false),
    stencilVariant({ COUNTING }),
    listVariant(COUNTING, { WRITES_STRAIGHT }),
    { stage: COVER, features: { STENCILS: true, WRITES_STRAIGHT } },
  ];
}

/** All else that any view or edit can need of a scene that `uses` some of the features in `USES`. */
export function standbyVariants(uses: number, COUNTING: boolean): Variant[] {
  const variants: Variant[] = [
    { stage: COVER, features: { STENCILS: true, LAYERS: true, SPLIT: true, ...BLENDING, ...PAINTS, ...OUTPUTS } },
    listVariant(COUNTING, { LAYERS: true, SPLIT: true, SEAMS: true, BOXES: true, ...OUTPUTS }),
    ...[SIZE, APPLY, RESAMPLE].map((stage) => ({ stage })),
    { stage: EXPAND, features: { DASHES: true } },
    MARK_ENCODED,
    clearVariant(true),
    stencilVariant({ ENCODED: true, COUNTING }),
    stencilVariant({ ENCODED: true, PIECES: true, COUNTING }),
    ...UNTANGLE_VARIANTS,
    CROWDED_TANGLES,
    SAMPLE_TANGLES,
  ];
  if (uses & USES.SEAMS)
    variants.push(
      stencilVariant({ PIECES: true, COUNTING }),
      { stage: CONFLICTS },
      SEAMS_VARIANT,
      { ...CROWDED_CONFLICTS, features: PAINTS },
      { ...SAMPLE_CONFLICTS, features: PAINTS },
    );
  if (uses & USES.FILTERS)
    for (const KIND of Object.values(PASSES).filter((kind) => kind !== PASSES.HOST))
      variants.push({ stage: FILTER, mode: { KIND }, features: { CONVERTS: true, BLENDS: true } });
  return variants;
}
