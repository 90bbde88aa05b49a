// The scenes and the two renderers' set-up are those of `npm run bench`.
import * as api from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { dots, graph, morph, STEPS, stream, viewOf } from '../../bench/animations.js';
import type { Drawing } from '../../bench/drawing.js';
import { compare, MAX_DIFFERENCE } from '../../bench/parity.js';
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
    peer.draw(viewOf(drawing, frame), change);
    await peer.finish();
    spent += performance.now() - start;
    if (frame > 0) times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

/** A row for each parity scene: how far the GPU's picture is from the CPU path's, or why there is none. */
async function checkPictures(adapter: GPUAdapter): Promise<string[][]> {
  const results = await compare(api, renderToPixels, adapter).catch((error) => ({ 'Starting up': String(error) }));
  return Object.entries(results).map(([name, result]) => {
    if (typeof result === 'string') return [name, `FAILED: ${result}`];
    return [name, `${result <= MAX_DIFFERENCE ? 'Right' : 'WRONG'}: within ${result}/255 of the CPU path`];
  });
}

function toMarkdown([head, ...body]: readonly string[][]): string {
  const cell = (text: string): string => text.replace(/\s+/g, ' ').replaceAll('|', '\\|');
  return [head, head.map(() => '---'), ...body].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

const [run, copy] = document.querySelectorAll('button');
const report = find<HTMLTextAreaElement>('textarea');
run.addEventListener('click', async () => {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('The benchmark needs WebGPU');
  const { vendor, architecture, device, description } = adapter.info;
  const checks = [
    ['Check', 'Result'],
    ['Adapter', [vendor, architecture, device, description].filter(Boolean).join(' ')],
    ['Browser', navigator.userAgent],
  ];
  const times = [['Scene', 'Pochoir, ms', 'Canvas2D, ms', 'Lead']];
  // The report can be copied at every step, so that a GPU which fails or hangs later still leaves one.
  const show = (status: string): void => {
    fillTable(checks, '#checks');
    fillTable(times, '#times');
    report.value = `${toMarkdown(checks)}\n\n${toMarkdown(times)}`;
    find('output').textContent = status;
  };
  run.disabled = true;
  report.hidden = copy.hidden = false;
  show('Checking the pictures');
  checks.push(...(await checkPictures(adapter)));
  try {
    const [ours, theirs] = [await pochoir('exact'), await canvas2d()];
    for (const [name, build] of Object.entries(SCENES)) {
      show(`Measuring: ${name}`);
      const [own, other] = [await measure(ours, build()), await measure(theirs, build())];
      times.push([name, own.toFixed(1), other.toFixed(1), `${(other / own).toFixed(2)}x`]);
    }
  } catch (error) {
    checks.push(['Timing', `FAILED: ${error}`]);
  }
  show('Done');
});
copy.addEventListener('click', () => navigator.clipboard.writeText(report.value));
