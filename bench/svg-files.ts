// From SVG to PNG with no GPU, beside resvg-js. Both run in this process, and are timed by the processor time that they take.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { renderToPixels } from 'pochoir/cpu';
import { encodePng } from 'pochoir/node';
import { loadSvg } from 'pochoir/svg';
import { loadFont } from 'pochoir/text';
import satori from 'satori';
import { packageFile } from './drawings.js';
import { count, median, ms, printTable, times } from './report.js';

const FONTS = ['Sans', 'Sans-Bold', 'Serif', 'SansMono'].map((name) =>
  packageFile(`dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`),
);
const BACKGROUNDS = [
  'linear-gradient(135deg, #667eea, #764ba2)',
  'linear-gradient(to right, #0f2027, #203a43 40%, #2c5364)',
  'radial-gradient(circle at 25% 25%, #ffd89b, #19547b)',
  'linear-gradient(to bottom, #dbf4ff, #fff1f1)',
];

type Convert = (source: Buffer, width: number) => Uint8Array | Promise<Uint8Array>;

/** Cards for social networks, as satori writes them. */
function cards(): Promise<Buffer[]> {
  const box = (style: object, children?: unknown): object => ({
    type: 'div',
    props: { style: { display: 'flex', ...style }, children },
  });
  const fonts = [{ name: 'Sans', data: readFileSync(FONTS[0]) }];
  return Promise.all(
    BACKGROUNDS.map(async (backgroundImage, i) => {
      const page = {
        width: '100%',
        height: '100%',
        padding: 80,
        flexDirection: 'column',
        justifyContent: 'space-between',
      };
      const card = box({ ...page, backgroundImage, color: i < 3 ? 'white' : 'black' }, [
        box({ fontSize: 72 }, `Release ${i + 1}: every pixel gets its exact area, also with no GPU`),
        box({ alignItems: 'center', fontSize: 32 }, [
          box({ width: 72, height: 72, marginRight: 24, borderRadius: 36, background: '#fff8' }),
          'A note of six minutes',
        ]),
      ]);
      return Buffer.from(await satori(card as never, { width: 1200, height: 630, fonts }));
    }),
  );
}

async function pochoir(): Promise<Convert> {
  const fonts = await Promise.all(FONTS.map((file) => loadFont(readFileSync(file))));
  return async (source, width) => {
    const svg = await loadSvg(source, { fonts });
    const scale = width / svg.width;
    return encodePng(
      renderToPixels(svg.scene, { width, height: Math.ceil(scale * svg.height), view: [scale, 0, 0, scale, 0, 0] }),
    );
  };
}

const resvg: Convert = (source, width) => {
  const font = {
    fontFiles: FONTS,
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
    serifFamily: 'DejaVu Sans',
  };
  return new Resvg(source, { fitTo: { mode: 'width', value: width }, font, logLevel: 'off' }).render().asPng();
};

/** In milliseconds, of all the threads together. */
async function processorTime(work: () => Promise<void>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function race(name: string, given: readonly Buffer[], width: number, rounds: number): Promise<string[]> {
  const programs = Object.entries({ pochoir: await pochoir(), resvg });
  const sizes = [0, 0];
  const files: Buffer[] = [];
  // This warms both up, and leaves out the files that either refuses.
  for (const [i, source] of given.entries()) {
    const pngs = await Promise.all(programs.map(async ([, convert]) => convert(source, width))).catch(() => []);
    if (pngs.length > 0) files.push(source);
    pngs.forEach((png, k) => {
      sizes[k] += png.length;
      if (i < BACKGROUNDS.length) writeFileSync(`out/bench/svg/${width}-${i}-${programs[k][0]}.png`, png);
    });
  }
  const samples: number[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const [k, [, convert]] of programs.entries()) {
      const taken = await processorTime(async () => {
        for (const source of files) await convert(source, width);
      });
      samples[k].push(taken / files.length);
    }
  }
  const [ours, theirs] = samples.map(median);
  return [name, count(files.length), ms(ours), ms(theirs), times(ours / theirs), times(sizes[0] / sizes[1])];
}

/** `folder` has real files. Without it, only the cards are timed. */
export async function compareSvgFiles(folder: string | undefined, rounds: number): Promise<void> {
  mkdirSync('out/bench/svg', { recursive: true });
  const rows = [await race("satori's cards, 1200 x 630", await cards(), 1200, 3 * rounds)];
  if (folder) {
    const files = readdirSync(folder).filter((file) => file.endsWith('.svg'));
    rows.push(
      await race(
        'Real files, 1024 px wide',
        files.map((file) => readFileSync(join(folder, file))),
        1024,
        Math.min(rounds, 3),
      ),
    );
  }
  printTable(
    'From SVG to PNG, in ms of processor time for each file',
    ['Files', 'Count', 'Pochoir', 'resvg-js', 'Time', 'Size of the PNGs'],
    rows,
  );
}
