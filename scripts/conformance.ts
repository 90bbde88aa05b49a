// Renders every SVG under the given folders or files on the GPU, and scores it against the PNG of the same name.
// With --resvg the reference is @resvg/resvg-js instead. Misses are written to out/conformance, ours on the left.
// --font, --font-family and --resources are those of the command line. With --font, no installed font is used.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Resvg } from '@resvg/resvg-js';
import { createRenderer, type Pixels } from 'pochoir';
import { requestDevice, writePng } from 'pochoir/node';
import { loadSvg } from 'pochoir/svg';
import { decodePng } from '../bench/decode-png.js';
import { score } from '../bench/score.js';
import { parseMapping } from '../src/cli/arguments.js';
import { openFonts } from '../src/cli/fonts.js';
import { linkReader } from '../src/cli/links.js';

const OUT = 'out/conformance';
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    resvg: { type: 'boolean' },
    width: { type: 'string', default: '256' },
    min: { type: 'string', default: '95' },
    'min-count': { type: 'string' },
    font: { type: 'string', multiple: true, default: [] },
    'font-family': { type: 'string', multiple: true, default: [] },
    resources: { type: 'string', multiple: true, default: [] },
  },
});

function svgFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.svg'))
    .sort()
    .map((name) => join(path, name));
}

async function reference(file: string): Promise<Pixels> {
  const options = {
    fitTo: { mode: 'width', value: Number(values.width) },
    font: { loadSystemFonts: false },
    logLevel: 'off',
  } as const;
  return decodePng(
    values.resvg ? new Resvg(readFileSync(file), options).render().asPng() : readFileSync(file.replace(/svg$/, 'png')),
  );
}

function sideBySide(left: Pixels, right: Pixels): Pixels {
  const row = 4 * left.width;
  const data = new Uint8ClampedArray(2 * left.data.length);
  for (let y = 0; y < left.height; y++) {
    for (const [i, side] of [left, right].entries())
      data.set(side.data.subarray(y * row, (y + 1) * row), (2 * y + i) * row);
  }
  return { width: 2 * left.width, height: left.height, data };
}

const files = positionals.flatMap(svgFiles);
if (files.length === 0)
  throw new Error(
    'Usage: npm run conformance -- [--resvg] [--min <percent> | --min-count <files>] [font flags] <folder or file>...',
  );
const families = values['font-family'].map(parseMapping);
const fonts = openFonts({ fonts: values.font, families, systemFonts: values.font.length === 0 }, console.error);
const device = await requestDevice();
device.onuncapturederror = ({ error }): void => {
  console.error(error.message);
  process.exit(1);
};
const renderer = await createRenderer({ device });
rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });

let passed = 0;
let errors = 0;
for (const [index, file] of files.entries()) {
  try {
    const expected = await reference(file);
    const { width, height } = expected;
    const svg = await loadSvg(readFileSync(file), { ...fonts, resolve: linkReader(file, values.resources) });
    const actual = await renderer.renderToPixels(svg.scene, {
      width,
      height,
      view: [width / svg.width, 0, 0, height / svg.height, 0, 0],
    });
    const { passes, outliers, meanError } = score(actual, expected);
    if (passes) passed++;
    else {
      console.log(`miss  ${file}: ${outliers} outliers, mean error ${meanError.toFixed(2)}`);
      await writePng(join(OUT, `${index}-${basename(file, '.svg')}.png`), sideBySide(actual, expected));
    }
  } catch (error) {
    errors++;
    console.log(`error ${file}: ${(error as Error).message}`);
  }
}
const percent = (100 * passed) / files.length;
console.log(
  `${passed} of ${files.length} match (${percent.toFixed(1)}%), ${errors} with errors, on ${device.adapterInfo.description}`,
);
const isEnough = values['min-count'] ? passed >= Number(values['min-count']) : percent >= Number(values.min);
process.exitCode = isEnough ? 0 : 1;
