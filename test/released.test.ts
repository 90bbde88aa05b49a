import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { run as runLater } from './released/615dd7e.js';
import { run } from './released/10279bb.js';

const folder = mkdtempSync(join(tmpdir(), 'pochoir-released-'));
afterAll(() => rmSync(folder, { recursive: true }));
const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

test('the programs against each released API compile with the built types', () => {
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --target es2023'.split(' ');
  expect(
    node('node_modules/typescript/bin/tsc', ...flags, 'test/released/10279bb.ts', 'test/released/615dd7e.ts').stdout,
  ).toBe('');
});

test('the one for 10279bb runs', async () => {
  expect(await run(join(folder, 'a.png'))).toEqual({
    areas: [64, 64, 64, 64],
    hit: true,
    counts: true,
    error: undefined,
    usesDevice: true,
    png: 'P'.charCodeAt(0),
    svg: [16, 0],
    clipped: ['0,1,4,3'],
    area: 0.5,
  });
});

test('the one for 615dd7e runs', async () => {
  expect(await runLater()).toEqual({
    path: ['M0 0L8 0L8 4L0 4Z', 24, 8, 8],
    areas: [56, 8, 24, 48, 16, 32, 64, 4],
    picked: ['dots', 'dots box', 'box', 1],
    text: ['Bern', 1, 4, ['東'], 'DejaVu Sans'],
    image: [2, 255],
    installed: [true, 'DejaVu Sans'],
    counts: true,
    errors: [],
  });
});

test.each([
  [
    '--seamless --no-system-fonts --font node_modules/dejavu-fonts-ttf/ttf --font-family serif=DejaVu --resources .',
    [8, 4],
  ],
  ['--width 20 --backend gpu --strict', [20, 10]],
  ['--height 20 --backend cpu --background red', [40, 20]],
  ['--width 9 --height 7 --backend auto', [9, 7]],
  ['--scale 1.5', [12, 6]],
])('the released flags %s work', async (flags, size) => {
  const [input, output] = [join(folder, 'in.svg'), join(folder, 'out.png')];
  writeFileSync(input, '<svg width="8" height="4"><rect width="4" height="2"/></svg>');
  const { status } = node(
    'dist/cli.js',
    'render',
    input,
    flags.includes('scale') ? '--output' : '-o',
    output,
    ...flags.split(' '),
  );
  const { width, height } = await decodePng(readFileSync(output));
  expect([status, width, height]).toEqual([0, ...size]);
});

test.each(['-h', '--help', '-v', '--version'])('the released flag %s works', (flag) => {
  expect(node('dist/cli.js', flag)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^(Usage|\d+\.)/) });
});
