import { writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import type { Pixels } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { viewOf } from '../animations.js';
import { decodePng } from '../decode-png.js';
import { type Drawing, SIZE, toScene, zoomView } from '../drawing.js';
import { loadNative } from '../native.js';
import { time } from '../report.js';
import { isNear } from '../score.js';
import type { BenchBrowser } from './chromium.js';
import type { PeerName, Sample } from './page.js';

export const RIVALS: readonly PeerName[] = ['ThorVG', 'CanvasKit', 'CanvasKit MSAA', 'PixiJS', 'Canvas2D'];
export const NATIVE = 'Native Skia, CPU';
export type Mode = 'first' | 'zoom' | 'rebuilt';

export interface Result {
  readonly samples: Record<Mode, Sample[]>;
  /** Why its times do not count. */
  fault?: 'wrong' | 'failed';
}

/** A renderer slower than this is sampled only a few times. */
const SLOW_MS = 2000;
const TIMEOUT_MS = 120_000;
export const LONG_ZOOM_FRAMES = 150;
/** Frames that let the JavaScript engine compile Pochoir's hot loops. */
export const WARM_UP = 20;

/** The frames of a warm-up and then the timed ones, which are the same however long the warm-up is. */
export function timedViews(warmUp: number, timed: number): number[] {
  return Array.from({ length: warmUp + timed }, (_, i) => (i < warmUp ? 2 - (i % 2) : i - warmUp + 3));
}

function withTimeout<T>(work: Promise<T>): Promise<T> {
  return Promise.race([
    work,
    new Promise<T>((_, reject) => setTimeout(() => reject(new Error('timed out')), TIMEOUT_MS).unref()),
  ]);
}

/** A page's picture, which is also saved under a name. */
export function pictureOf(page: Page, name: string): Promise<Pixels> {
  return page
    .evaluate(() => window.bench.picture(1))
    .then((url) => {
      const png = Buffer.from(url.split(',')[1], 'base64');
      writeFileSync(`out/bench/${name.replace(/\W+/g, '-')}.png`, png);
      return decodePng(png);
    });
}

export async function looksRight(page: Page, peer: string, drawing: Drawing): Promise<boolean> {
  const expected = renderToPixels(toScene(drawing), {
    width: SIZE,
    height: SIZE,
    view: viewOf(drawing, 1),
    background: 'white',
  });
  return isNear(await pictureOf(page, `${drawing.name}-${peer}`), expected);
}

/** Times every renderer on one drawing. They take turns frame by frame, so that a slow moment of the machine hits all alike. */
export async function race(
  browser: BenchBrowser,
  drawing: Drawing,
  rounds: number,
): Promise<{ results: Map<string, Result>; longZoom: number[] }> {
  const results = new Map<string, Result>();
  const pages = new Map<PeerName, Page>();
  const newResult = (): Result => ({ samples: { first: [], zoom: [], rebuilt: [] } });
  const attempt = async (peer: PeerName, work: (page: Page, result: Result) => Promise<unknown>): Promise<void> => {
    const result = results.get(peer) as Result;
    if (result.fault === 'failed') return;
    try {
      if (!pages.has(peer)) pages.set(peer, await browser.pageFor(peer, drawing));
      await withTimeout(work(pages.get(peer) as Page, result));
    } catch (error) {
      console.error(`${peer} failed on ${drawing.name}: ${(error as Error).message.split('\n')[0]}`);
      result.fault = 'failed';
      await pages.get(peer)?.close();
    }
  };
  const frame = (page: Page, index: number, rebuild: boolean): Promise<Sample> =>
    page.evaluate(([i, r]) => window.bench.frame(i, r), [index, rebuild] as const);

  const peers: PeerName[] = ['Pochoir', 'Pochoir, fast', 'Pochoir, seamless', ...RIVALS];
  for (const peer of peers) results.set(peer, newResult());
  const native = newResult();
  results.set(NATIVE, native);
  let drawNative = loadNative(drawing);
  const steps: [Mode, number][] = [
    ['first', Math.ceil(rounds / 2)],
    ['zoom', rounds],
    ['rebuilt', Math.ceil(rounds / 2)],
  ];
  for (const [mode, frames] of steps) {
    for (let i = 0; i < frames; i++) {
      const index = mode === 'first' ? 0 : i + 1;
      for (const peer of peers) {
        // Only its zoom is reported. It needs one first frame for that.
        if (peer === 'Pochoir, seamless' && (mode === 'rebuilt' || (mode === 'first' && i > 0))) continue;
        const taken = results.get(peer)?.samples[mode] ?? [];
        if (taken.length >= 2 && taken.every(({ total }) => total > SLOW_MS)) continue;
        if (mode === 'first') {
          // Each first frame needs a page whose code is still cold.
          await pages.get(peer)?.close();
          pages.delete(peer);
        }
        await attempt(peer, async (page, { samples }) => {
          if (mode === 'first') await page.evaluate(() => window.bench.warmUp());
          samples[mode].push(await frame(page, index, mode !== 'zoom'));
        });
      }
      const total = time(() => {
        if (mode !== 'zoom') drawNative = loadNative(drawing);
        drawNative(zoomView(index));
      });
      native.samples[mode].push({ host: total, total });
    }
  }
  for (const peer of peers) {
    await attempt(peer, async (page, result) => {
      if (!(await looksRight(page, peer, drawing))) result.fault = 'wrong';
    });
  }
  for (const [peer, page] of pages) if (peer !== 'Pochoir') await page.close();
  const longZoom: number[] = [];
  await attempt('Pochoir', async (page) => {
    await frame(page, 0, true);
    for (let i = 1; i <= LONG_ZOOM_FRAMES; i++) longZoom.push((await frame(page, i, false)).host);
  });
  await pages.get('Pochoir')?.close();
  return { results, longZoom };
}
