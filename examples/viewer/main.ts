import { createRenderer, Path, Scene } from 'pochoir';
import { loadSvg } from 'pochoir/svg';
import { Viewport } from 'pochoir/viewport';
import { element, find, loaded, onFile } from '../shared/page.js';
import sample from './sample.svg?raw';

const MAX_WARNINGS = 200;
const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, new Scene(), { background: 'white' });

async function show(name: string, source: string | Uint8Array): Promise<void> {
  // If this file fails, nothing of the last one may be taken for it.
  viewport.scene = new Scene();
  for (const part of ['output', '.warnings']) find(part).replaceChildren();
  const start = performance.now();
  // Given no fonts, it has the browser draw the text in its own.
  const { scene, width, height, warnings } = await loadSvg(source);
  scene.clip = new Path().rect(0, 0, width, height);
  viewport.scene = scene;
  viewport.fit({ xMin: 0, yMin: 0, xMax: width, yMax: height });
  const more = warnings.length > MAX_WARNINGS ? [`and ${warnings.length - MAX_WARNINGS} more`] : [];
  find('.warnings').append(...[...warnings.slice(0, MAX_WARNINGS), ...more].map((line) => element('li', line)));
  find('output').textContent =
    `${name}, ${Math.round(width)} x ${Math.round(height)}, read in ${Math.round(performance.now() - start)} ms`;
}

const tiles = find<HTMLInputElement>('[type=checkbox]');
tiles.addEventListener('change', () => viewport.redraw({ showTiles: tiles.checked }));
onFile(async (file) => show(file.name, new Uint8Array(await file.arrayBuffer())));
await show('sample.svg', sample);
await loaded(renderer);
