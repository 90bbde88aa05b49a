import { createRenderer, Path, Scene } from 'pochoir';
import { Viewport } from 'pochoir/viewport';
import { element, find, onFile, showError } from '../shared/page.js';
import { openSvg } from '../shared/svg-files.js';
import sample from './sample.svg?raw';

const MAX_WARNINGS = 200;
const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, new Scene(), { background: 'white' });

async function show(source: string | Uint8Array): Promise<void> {
  const start = performance.now();
  const { scene, width, height, warnings } = await openSvg(source);
  scene.clip = new Path().rect(0, 0, width, height);
  viewport.scene = scene;
  viewport.fit({ xMin: 0, yMin: 0, xMax: width, yMax: height });
  const lines =
    warnings.length > MAX_WARNINGS
      ? [...warnings.slice(0, MAX_WARNINGS), `and ${warnings.length - MAX_WARNINGS} more`]
      : warnings;
  find('.warnings').replaceChildren(...lines.map((line) => element('li', line)));
  find('output').textContent =
    `${Math.round(width)} x ${Math.round(height)}, read in ${Math.round(performance.now() - start)} ms`;
  showError('');
}

const tiles = find<HTMLInputElement>('[type=checkbox]');
tiles.addEventListener('change', () => viewport.redraw({ showTiles: tiles.checked }));
onFile(async (file) => show(new Uint8Array(await file.arrayBuffer())));
await show(sample);
