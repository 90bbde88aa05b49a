import { createRenderer, Path, Scene } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { element, find, onNextFrame, showError } from '../shared/page.js';
import { PanZoom } from '../shared/pointer.js';
import sample from './sample.svg?raw';

const canvas = find<HTMLCanvasElement>('canvas');
const picker = find<HTMLInputElement>('[type=file]');
const tiles = find<HTMLInputElement>('[type=checkbox]');
const renderer = await createRenderer({ fallback: 'cpu' });
let scene = new Scene();

const redraw = onNextFrame(async () => {
  const start = performance.now();
  renderer.render(scene, canvas, { view: camera.view, background: 'white', showTiles: tiles.checked });
  const { shapes, segments } = renderer.stats;
  await renderer.device?.queue.onSubmittedWorkDone();
  find('output').textContent = `${shapes} shapes, ${segments} segments, ${(performance.now() - start).toFixed(1)} ms`;
});
const camera = new PanZoom(canvas, redraw);

function show(source: string | Uint8Array): void {
  const svg = parseSvg(source);
  scene = svg.scene;
  scene.clip = new Path().rect(0, 0, svg.width, svg.height);
  camera.fit(svg.width, svg.height);
  find('.warnings').replaceChildren(...svg.warnings.slice(0, 200).map((warning) => element('li', warning)));
  if (svg.warnings.length > 200) find('.warnings').append(element('li', `and ${svg.warnings.length - 200} more`));
  showError('');
  redraw();
}

function open(file: File | undefined): void {
  file
    ?.arrayBuffer()
    .then((bytes) => show(new Uint8Array(bytes)))
    .catch(showError);
}

tiles.addEventListener('change', redraw);
picker.addEventListener('change', () => open(picker.files?.[0]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
show(sample);
