import { STEPS, viewOf } from '../animations.js';
import type { Drawing } from '../drawing.js';
import { loadNative } from '../native.js';
import { geometricMean, median, ms, printTable, time, times } from '../report.js';
import { BenchBrowser } from './chromium.js';
import type { PeerName, Sample } from './page.js';
import { looksRight, NATIVE, timedViews, WARM_UP } from './race.js';

/** The peers that draw each frame anew. Those that keep a scene are several times slower at building one. */
const RIVALS: readonly PeerName[] = ['CanvasKit', 'CanvasKit MSAA', 'Canvas2D'];
/** The scenes that the mean is taken over. */
const HEADLINE = ['graph', 'morph', 'stream', 'borders', 'particles'];

/** One renderer's frames of an animation, one after another as an app draws them. Native Skia's follow Pochoir's. */
async function run(
  browser: BenchBrowser,
  original: Drawing,
  peer: PeerName,
  rounds: number,
): Promise<Sample & { skia: number; isRight: boolean }> {
  const drawing = structuredClone(original);
  const page = await browser.pageFor(peer, drawing);
  const native = peer === 'Pochoir' ? loadNative(drawing) : undefined;
  const [warmUp, frames] = native ? [WARM_UP, 2 * rounds + 1] : [1, Math.ceil(rounds / 2)];
  const samples: Sample[] = [];
  const indices = timedViews(warmUp, frames);
  await page.evaluate(() => window.bench.frame(0, true));
  for (const index of indices) samples.push(await page.evaluate((frame) => window.bench.frame(frame, false), index));
  const skia = indices.map((index, i) => {
    const change = STEPS[drawing.name](drawing, index);
    return i < warmUp ? 0 : time(() => native?.(viewOf(drawing, index), change));
  });
  const isRight = await looksRight(page, peer, drawing);
  await page.close();
  const [host, total] = (['host', 'total'] as const).map((name) =>
    median(samples.slice(warmUp).map((sample) => sample[name])),
  );
  return { host, total, skia: median(skia.slice(warmUp)), isRight };
}

/** Races Pochoir against the GPU renderers on npm, on scenes that change. */
export async function compareChanges(drawings: readonly Drawing[], rounds: number, rivals = RIVALS): Promise<void> {
  const browser = await BenchBrowser.open(drawings);
  const rows: string[][] = [];
  const leads: number[] = [];
  try {
    for (const drawing of drawings) {
      console.error(`Racing on ${drawing.name}`);
      const own = await run(browser, drawing, 'Pochoir', rounds);
      if (!own.isRight) process.exitCode = 1;
      const others = [];
      for (const rival of rivals) others.push(await run(browser, drawing, rival, rounds));
      const lead = Math.min(...others.filter(({ isRight }) => isRight).map(({ total }) => total)) / own.total;
      if (HEADLINE.includes(drawing.name)) leads.push(lead);
      const cells = [own, ...others].map(({ total, isRight }) => `${ms(total)}${isRight ? '' : ' (wrong)'}`);
      rows.push([
        drawing.name,
        own.host.toFixed(2),
        (own.host / own.skia).toPrecision(2),
        times(lead),
        ...cells,
        ms(own.skia),
      ]);
    }
  } finally {
    await browser.close();
  }
  printTable(
    `Scenes that change, ms (${browser.adapter})`,
    ['Scene', 'Host', 'Host / Skia', 'Lead', 'Pochoir', ...rivals, NATIVE],
    rows,
  );
  if (leads.length === HEADLINE.length)
    console.log(`\nGeometric mean over ${HEADLINE.join(', ')}: ${times(geometricMean(leads))}`);
}
