import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { docSamples } from './support/doc-samples.js';
import { ink } from './support/pixels.js';

// Inside the package, its own name resolves to the built bundle.
const FOLDER = 'out/samples';
const samples = ['README.md', 'docs/text.md', 'docs/canvas.md']
  .flatMap(docSamples)
  .filter(({ code }) => code.includes('writePng('));

test('the docs have samples for Node', () => expect(samples.length).toBeGreaterThanOrEqual(3));

test.each(samples)('the sample at $where draws a picture, and exits by itself', async ({ code }) => {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/sample.mjs`, code);
  const { status, stderr } = spawnSync(process.execPath, ['sample.mjs'], {
    cwd: FOLDER,
    encoding: 'utf8',
    timeout: 120_000,
  });
  expect([status, stderr]).toEqual([0, '']);
  const pixels = await decodePng(readFileSync(`${FOLDER}/${/writePng\('([^']+)'/.exec(code)[1]}`));
  expect(ink(pixels)).toBeGreaterThan(200);
});
