import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { version } from '../package.json';
import { ink, pixelAt } from './support/pixels.js';

const SVG = '<svg viewBox="0 0 20 10"><rect x="-50" width="55" height="10" fill="red"/></svg>';
let folder = '';

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'pochoir-cli-'));
  const files = {
    'a.svg': SVG,
    'b $(x).svg': SVG,
    'text.svg': SVG.replace('<rect', '<blink/><rect'),
    'old.svg': SVG,
    'broken.svg': '<svg>',
    'old.png': 'precious',
    notes: 'precious',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
});
afterEach(() => rmSync(folder, { recursive: true }));

function pochoir(args, { env, ...options } = {}) {
  const list = typeof args === 'string' ? args.split(' ') : args;
  const result = spawnSync(process.execPath, [resolve('dist/cli.js'), ...list], {
    cwd: folder,
    timeout: 120_000,
    env: { ...process.env, ...env },
    ...options,
  });
  return { status: result.status, stdout: result.stdout, lines: result.stderr.toString().split('\n').filter(Boolean) };
}

const picture = (name) => decodePng(readFileSync(join(folder, name)));

test('renders through Dawn in silence, and exits by itself', async () => {
  expect(pochoir('render a.svg -o out.png --backend gpu')).toMatchObject({ status: 0, lines: [] });
  const pixels = await picture('out.png');
  expect([pixels.width, pixels.height, ink(pixels), pixelAt(pixels, 0, 0)]).toEqual([20, 10, 50, [255, 0, 0, 255]]);
});

test.each([
  ['--scale 3', 60, 30, 450],
  ['--width 40', 40, 20, 200],
  ['--height 40', 80, 40, 800],
  ['--width 60 --height 10', 60, 10, 50],
  ['--background white', 20, 10, 200],
])('%s', async (flags, width, height, area) => {
  expect(pochoir(`render a.svg --backend cpu ${flags}`).status).toBe(0);
  const pixels = await picture('a.png');
  expect([pixels.width, pixels.height, ink(pixels)]).toEqual([width, height, area]);
});

test('- is standard input and output', async () => {
  const { status, stdout } = pochoir('render - -o -', { input: SVG });
  expect([status, ink(await decodePng(stdout))]).toEqual([0, 50]);
});

test('several files go to a folder, and a bad one does not stop the rest', () => {
  const { status, lines } = pochoir(['render', 'a.svg', 'broken.svg', 'b $(x).svg', 'text.svg', '-o', 'new/pictures']);
  expect(status).toBe(1);
  expect(lines).toEqual([
    expect.stringMatching(/^pochoir: broken.svg: Malformed XML/),
    expect.stringMatching(/^pochoir: text.svg: warning: line 1: <blink>/),
  ]);
  expect(readdirSync(join(folder, 'new/pictures')).sort()).toEqual(['a.png', 'b $(x).png', 'text.png']);
});

test('a batch that is shared among threads gives the same files and messages, in the same order', () => {
  const inputs = ['a.svg', 'broken.svg', 'text.svg', 'b $(x).svg', 'old.svg'];
  const [alone, shared] = ['1', '3'].map((jobs) => pochoir(['render', ...inputs, '-o', `by-${jobs}`, '--jobs', jobs]));
  expect([shared.status, shared.lines]).toEqual([1, alone.lines]);
  const contentOf = (name) => readdirSync(join(folder, name)).map((file) => readFileSync(join(folder, name, file)));
  expect(contentOf('by-3')).toHaveLength(4);
  expect(contentOf('by-3')).toEqual(contentOf('by-1'));
});

test('without Dawn, auto says that it chose the CPU and gpu fails', async () => {
  writeFileSync(
    join(folder, 'hooks.mjs'),
    "export const resolve = (name, context, next) => next(name === 'webgpu' ? 'not-installed' : name, context);",
  );
  writeFileSync(
    join(folder, 'hide.mjs'),
    `import module from 'node:module';
    import { resolve } from './hooks.mjs';
    if (module.registerHooks) module.registerHooks({ resolve });
    else module.register('./hooks.mjs', import.meta.url);`,
  );
  const env = { NODE_OPTIONS: '--import ./hide.mjs' };
  expect(pochoir('render a.svg --backend gpu', { env })).toMatchObject({
    status: 1,
    lines: [expect.stringMatching(/npm install webgpu/)],
  });
  // Only where there may be a GPU is there anything to tell.
  expect(pochoir('render a.svg', { env: { ...env, VK_DRIVER_FILES: 'some-driver.json' } })).toMatchObject({
    status: 0,
    lines: [expect.stringMatching(/using the CPU/)],
  });
  expect(ink(await picture('a.png'))).toBe(50);
});

test.each([
  ['render missing.svg -o old.png', 1, /missing.svg: no such file/],
  ['render broken.svg -o old.png', 1, /Malformed XML/],
  ['render text.svg -o old.png --strict', 1, /<blink>.*--strict/],
  ['render a.svg -o old.png --scale 1e5', 1, /width must be a whole number from 1 to/],
  ['render a.svg -o nowhere/out.png', 1, /cannot write nowhere\/out.png: no such file/],
  ['render a.svg -o a.svg', 1, /would overwrite the input/],
  ['render a.svg sub/a.svg -o out', 1, /would overwrite that for a.svg/],
  ['render a.svg text.svg -o old.png', 1, /need a folder/],
  ['render a.svg -o text.svg', 1, /Only PNG is written/],
  ['render a.svg -o new.jpg', 1, /Only PNG is written/],
  ['render a.svg -o notes', 1, /notes exists and is not a PNG/],
  ['render old.svg', 1, /old.png exists and is not a PNG/],
  ['render a.svg old.svg -o .', 1, /old.png exists and is not a PNG/],
  ['render notes/a.svg', 1, /notes\/a.svg: not a directory/],
  ['render a.svg -o notes/a.png', 1, /notes\/a.png: not a directory/],
  ['render a.svg --font notes/x', 1, /notes\/x/],
  ['render a.svg old.png', 1, /use -o old.png/],
  ['render notes', 1, /Not an SVG: it starts with "precious"/],
  ['render sub', 1, /folder with no .svg/],
  ['render a.svg --width ten', 2, /--width must be a whole number/],
  ['render a.svg --scale 2 --width 9', 2, /cannot be combined/],
  ['render a.svg --background nope', 2, /Unknown colour/],
  ['render a.svg --backend metal', 2, /Unknown backend/],
  ['render a.svg --fast', 2, /Unknown option '--fast'/],
  ['draw a.svg', 2, /Unknown command/],
])('%s fails with one line and touches nothing', (args, status, message) => {
  mkdirSync(join(folder, 'sub'));
  const before = readdirSync(folder);
  expect(pochoir(args)).toMatchObject({ status, lines: [expect.stringMatching(message)] });
  expect([readdirSync(folder), readFileSync(join(folder, 'old.png'), 'utf8')]).toEqual([before, 'precious']);
});

test('--help and --version', () => {
  expect(pochoir('--help').stdout.toString()).toMatch(/^Usage: pochoir render/);
  expect(pochoir('--version').stdout.toString()).toBe(`${version}\n`);
});

test('a read-only file is left as it is', () => {
  chmodSync(join(folder, 'old.png'), 0o444);
  expect(pochoir('render a.svg -o old.png')).toMatchObject({ status: 1, lines: [expect.stringMatching(/read-only/)] });
  expect(readFileSync(join(folder, 'old.png'), 'utf8')).toBe('precious');
});

test.each([
  ['a.svg', ['a.png']],
  ['[ab].svg', ['a.png']],
  ['sub', ['c.png', 'd.png']],
  ['sub/*.svg', ['c.png', 'd.png']],
])('%s goes to a new folder that is named with no extension', (input, pictures) => {
  mkdirSync(join(folder, 'sub'));
  for (const name of ['c.svg', 'd.svg', 'e.txt']) writeFileSync(join(folder, 'sub', name), SVG);
  expect(pochoir(`render ${input} -o pictures --backend cpu`)).toMatchObject({ status: 0, lines: [] });
  expect(readdirSync(join(folder, 'pictures')).sort()).toEqual(pictures);
});

test('like warnings are grouped', () => {
  const shapes = Array.from({ length: 656 }, (_, i) => `<rect width="1" height="1" fill="bad${i}"/>\n`);
  const { lines } = pochoir('render - -o out.png --backend cpu', { input: `<svg>${shapes.join('')}</svg>` });
  expect(lines).toEqual([expect.stringMatching(/line 1: <rect> has an invalid fill, "bad0" \(and 655 more like it\)/)]);
});

test('an svgz is read only if the checksum of each member is right', () => {
  const input = Buffer.concat([gzipSync(SVG.slice(0, 30)), gzipSync(SVG.slice(30))]);
  expect(pochoir('render - -o out.png --backend cpu', { input }).status).toBe(0);
  input[input.length - 6] ^= 1;
  expect(pochoir('render - -o out.png', { input })).toMatchObject({
    status: 1,
    lines: [expect.stringMatching(/checksum/)],
  });
});

test.each([
  ['render photo.svg', 'photo.svg'],
  ['render a.svg photo.svg -o .', 'photo.svg'],
  ['render pictures/photo.svg zebra.svg -o .', 'zebra.svg'],
  ['render - -o photo.png --resources .', 'the input'],
])('%s does not replace an image that an input links to', (args, linker) => {
  const linking = '<svg width="4" height="4"><image href="./ph%6Fto.png#top" width="4" height="4"/></svg>';
  pochoir('render a.svg -o photo.png --backend cpu');
  mkdirSync(join(folder, 'pictures'));
  for (const [name, content] of [
    ['photo.svg', linking],
    ['zebra.svg', linking],
    ['pictures/photo.svg', SVG],
  ])
    writeFileSync(join(folder, name), content);
  const state = () => [readdirSync(folder), readFileSync(join(folder, 'photo.png'))];
  const before = state();
  expect(pochoir(args, { input: linking })).toMatchObject({
    status: 1,
    lines: [expect.stringContaining(`would overwrite an image that ${linker} links to`)],
  });
  expect(state()).toEqual(before);
});

test('a default output follows no symbolic link out of its folder', () => {
  pochoir('render a.svg -o kept.png --scale 2 --backend cpu');
  const before = readFileSync(join(folder, 'kept.png'));
  mkdirSync(join(folder, 'sub'));
  writeFileSync(join(folder, 'sub/a.svg'), SVG);
  symlinkSync('../kept.png', join(folder, 'sub/a.png'));
  expect(pochoir('render sub/a.svg')).toMatchObject({
    status: 1,
    lines: [expect.stringMatching(/sub\/a.png is a symbolic link/)],
  });
  expect(readFileSync(join(folder, 'kept.png'))).toEqual(before);
  expect(pochoir('render sub/a.svg -o sub/a.png --backend cpu').status).toBe(0);
  expect(readFileSync(join(folder, 'kept.png'))).not.toEqual(before);
});

function startBatch() {
  for (let i = 0; i < 60; i++) writeFileSync(join(folder, `many${i}.svg`), SVG.replace('<rect', '<blink/><rect'));
  mkdirSync(join(folder, 'out'));
  return spawn(process.execPath, [resolve('dist/cli.js'), 'render', 'many*.svg', '-o', 'out', '--backend', 'cpu'], {
    cwd: folder,
  });
}

test('Ctrl-C while a file is being written leaves no draft', async () => {
  const child = startBatch();
  const watcher = watch(join(folder, 'out'), (_, name) => name.endsWith('.tmp') && child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  watcher.close();
  expect(readdirSync(join(folder, 'out')).filter((name) => !name.endsWith('.png'))).toEqual([]);
});

test('a batch goes on when nobody reads its messages any more', async () => {
  const child = startBatch();
  child.stderr.once('data', () => child.stderr.destroy());
  expect([await once(child, 'exit'), readdirSync(join(folder, 'out')).length]).toEqual([[0, null], 60]);
});
