// Place has a thread for each draw of the display list, and makes a draw for each shape that shows.
import batch from '../../../shaders/batch.wgsl?raw';
import draws from '../../../shaders/draws.wgsl?raw';
import place from '../../../shaders/place.wgsl?raw';
import type { Stage } from '../pipelines/variants.js';
import type { StagePass } from './pass.js';

export const PLACE: Stage = { name: 'place', wgsl: [batch, draws, place] };

export function dispatchPlace(pass: StagePass): void {
  pass.run('place', { stage: PLACE }, pass.batch.draws.length);
}
