// Untangle solves the tangles of up to four pieces, then those of up to eight, and hands the others on to crowded.

import correction from '../../../shaders/pixels/correction.wgsl?raw';
import four from '../../../shaders/pixels/four.wgsl?raw';
import handOn from '../../../shaders/pixels/hand-on.wgsl?raw';
import untangle from '../../../shaders/pixels/untangle.wgsl?raw';
import worklist from '../../../shaders/pixels/worklist.wgsl?raw';
import whole from '../../../shaders/whole.wgsl?raw';
import { LISTS } from '../layout.js';
import type { Stage, Variant } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const UNTANGLE: Stage = { name: 'untangle', wgsl: [worklist, correction, handOn, whole, four, untangle] };

export const UNTANGLE_VARIANTS: Variant[] = [
  { stage: UNTANGLE, mode: { LIST: LISTS.TANGLES, REST: LISTS.BUSY_TANGLES } },
  { stage: UNTANGLE, mode: { LIST: LISTS.BUSY_TANGLES, REST: LISTS.CROWDED_TANGLES, EIGHT: true } },
];

export function dispatchUntangle(pass: StagePass): void {
  for (const variant of UNTANGLE_VARIANTS) pass.run('untangle', variant, pass.solvers);
}
