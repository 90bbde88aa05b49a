import { stepFor } from '../../src/geometry/outline.js';
import { type Drawing, zoomView } from '../drawing.js';
import { geometricMean, median, ms, printTable, times } from '../report.js';
import { BenchBrowser } from './chromium.js';
import type { PeerName } from './page.js';
import { LONG_ZOOM_FRAMES, type Mode, NATIVE, type Result, RIVALS, race } from './race.js';

const TITLES: Record<Mode, string> = {
  zoom: 'Zooming',
  first: 'First frame',
  rebuilt: 'All geometry rebuilt each frame',
};
/** The scenes that the headline mean is taken over. */
const HEADLINE = ['counties', 'world', 'text', 'blobs', 'tiger'];

function timeOf(result: Result | undefined, mode: Mode, part: 'host' | 'total' = 'total'): number {
  return median(result?.samples[mode].map((sample) => sample[part]) ?? []) ?? Number.NaN;
}

/** Over the fastest GPU peer with a right picture. */
function leadOf(own: PeerName, results: ReadonlyMap<string, Result>, mode: Mode): number {
  const sound = RIVALS.map((rival) => results.get(rival)).filter((result) => !result?.fault);
  return Math.min(...sound.map((result) => timeOf(result, mode))) / timeOf(results.get(own), mode);
}

function crossesStep(frame: number): boolean {
  return stepFor(zoomView(frame)[0]) > stepFor(zoomView(frame - 1)[0]);
}

function cell(result: Result | undefined, mode: Mode): string {
  return result?.fault === 'failed' ? 'failed' : `${ms(timeOf(result, mode))}${result?.fault ? ' (wrong)' : ''}`;
}

/** Races Pochoir against the GPU renderers on npm, in one Chromium. */
export async function comparePeers(drawings: readonly Drawing[], rounds: number): Promise<void> {
  const browser = await BenchBrowser.open(drawings);
  const races: ({ name: string } & Awaited<ReturnType<typeof race>>)[] = [];
  try {
    for (const drawing of drawings) {
      console.error(`Racing on ${drawing.name}`);
      races.push({ name: drawing.name, ...(await race(browser, drawing, rounds)) });
    }
  } finally {
    await browser.close();
  }
  if (races.some(({ results }) => results.get('Pochoir')?.fault)) process.exitCode = 1;

  for (const mode of ['zoom', 'first', 'rebuilt'] as const) {
    const leads = races.map(({ results }) => leadOf('Pochoir', results, mode));
    const columns = ['Pochoir', ...RIVALS, NATIVE];
    printTable(
      `${TITLES[mode]}, ms (${browser.adapter}). Lead is over the fastest GPU peer with a right picture.`,
      ['Scene', 'Lead', ...columns],
      races.map(({ name, results }, i) => [
        name,
        times(leads[i]),
        ...columns.map((column) => cell(results.get(column), mode)),
      ]),
    );
    const headline = races.flatMap(({ name }, i) => (HEADLINE.includes(name) ? [{ name, lead: leads[i] }] : []));
    if (mode === 'zoom' && headline.length > 0) {
      console.log(
        `\nGeometric mean over ${headline.map(({ name }) => name).join(', ')}: ${times(geometricMean(headline.map(({ lead }) => lead)))}`,
      );
    }
  }
  printTable(
    `Zooming with \`seamless\`, ms (${browser.adapter})`,
    ['Scene', 'Lead', 'Seamless', 'Against plain'],
    races.map(({ name, results }) => [
      name,
      times(leadOf('Pochoir, seamless', results, 'zoom')),
      cell(results.get('Pochoir, seamless'), 'zoom'),
      times(timeOf(results.get('Pochoir, seamless'), 'zoom') / timeOf(results.get('Pochoir'), 'zoom')),
    ]),
  );
  printTable(
    `Pochoir's host time, ms (${browser.adapter}). The long zoom is ${LONG_ZOOM_FRAMES} frames of 1%.`,
    ['Scene', 'Long zoom, median', 'Mean', 'Worst', 'Worst at a step', 'Rebuilt', "Rebuilt, overlap: 'fast'"],
    races.map(({ name, results, longZoom }) => [
      name,
      ms(median(longZoom) ?? Number.NaN),
      ms(longZoom.reduce((sum, host) => sum + host, 0) / longZoom.length),
      ms(Math.max(...longZoom)),
      ms(Math.max(...longZoom.filter((_, i) => crossesStep(i + 1)))),
      ms(timeOf(results.get('Pochoir'), 'rebuilt', 'host')),
      ms(timeOf(results.get('Pochoir, fast'), 'rebuilt', 'host')),
    ]),
  );
}
