// Seams solves the conflicts between just two plain fills, and hands the others on to crowded.

import correction from '../../../shaders/pixels/correction.wgsl?raw';
import four from '../../../shaders/pixels/four.wgsl?raw';
import handOn from '../../../shaders/pixels/hand-on.wgsl?raw';
import seams from '../../../shaders/pixels/seams.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import whole from '../../../shaders/whole.wgsl?raw';
import { LISTS } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const SEAMS: Stage = { name: 'seams', wgsl: [worklist, correction, handOn, whole, four, seams] };

export const SEAMS_VARIANT: Variant = { stage: SEAMS, mode: { LIST: LISTS.CONFLICTS, REST: LISTS.CROWDED_CONFLICTS } };

export function dispatchSeams(pass: StagePass): void {
  pass.run('seams', SEAMS_VARIANT, pass.solvers);
}
