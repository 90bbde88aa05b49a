// The scenes and the two renderers' set-up are those of `npm run bench`.
import { dots, frameOfView, graph, morph, STEPS, stream } from '../../bench/animations.js';
import { type Drawing, zoomView } from '../../bench/drawing.js';
import { canvas2d } from '../../bench/peers/canvas2d.js';
import type { Peer } from '../../bench/peers/peer.js';
import { pochoir } from '../../bench/peers/pochoir.js';
import { fillTable, find } from '../shared/page.js';

const SCENES: Record<string, () => Drawing> = {
  'Zoom over 30,000 dots': () => dots('dots', 30_000, 2.5),
  '30,000 moving dots': () => dots('instances', 30_000, 2.5),
  'Recolour a few of 100,000 dots': () => dots('hover', 100_000, 1.5),
  'Moving graph': graph,
  'Morphing shapes': morph,
  'Streaming lines': stream,
};
const FRAMES = 40;
/** A slow machine stops sooner. */
const MAX_MILLISECONDS = 2000;

/** The median time of a frame, until the GPU has finished it. */
async function measure(peer: Peer, drawing: Drawing): Promise<number> {
  peer.load(drawing);
  const times: number[] = [];
  for (let frame = 0, spent = 0; frame < FRAMES && (frame < 4 || spent < MAX_MILLISECONDS); frame++) {
    await new Promise(requestAnimationFrame);
    const change = frame > 0 ? STEPS[drawing.name]?.(drawing, frame) : undefined;
    const start = performance.now();
    peer.draw(zoomView(frameOfView(drawing, frame)), change);
    await peer.finish();
    spent += performance.now() - start;
    if (frame > 0) times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

const [run, copy] = document.querySelectorAll('button');
const report = find<HTMLTextAreaElement>('textarea');
run.addEventListener('click', async () => {
  const info = (await navigator.gpu?.requestAdapter())?.info;
  if (!info) throw new Error('The benchmark needs WebGPU');
  run.disabled = true;
  const [ours, theirs] = [await pochoir('exact'), await canvas2d()];
  const rows = [['Scene', 'Pochoir, ms', 'Canvas2D, ms', 'Lead']];
  for (const [name, build] of Object.entries(SCENES)) {
    find('output').textContent = `Measuring: ${name}`;
    const [own, other] = [await measure(ours, build()), await measure(theirs, build())];
    rows.push([name, own.toFixed(1), other.toFixed(1), `${(other / own).toFixed(2)}x`]);
    fillTable(rows);
  }
  const table = [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`);
  report.value = [
    `GPU: ${info.vendor} ${info.architecture} ${info.description}`,
    `Browser: ${navigator.userAgent}`,
    '',
    ...table,
  ].join('\n');
  find('output').textContent = 'Done';
  report.hidden = copy.hidden = false;
});
copy.addEventListener('click', () => navigator.clipboard.writeText(report.value));
