import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { run } from './released/program.js';

const folder = mkdtempSync(join(tmpdir(), 'pochoir-released-'));
afterAll(() => rmSync(folder, { recursive: true }));
const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

test('a program against the released API compiles with the built types', () => {
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --target es2023'.split(' ');
  expect(node('node_modules/typescript/bin/tsc', ...flags, 'test/released/program.ts').stdout).toBe('');
});

test('and it runs', async () => {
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

test.each([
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
