import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodePng } from '../../bench/decode-png.js';
import { devDependencies, version } from '../../package.json';
import { docSamples } from '../support/doc-samples.js';
import { ink } from '../support/pixels.js';

const scratch = mkdtempSync(join(tmpdir(), 'pochoir-package-'));
const tarball = join(scratch, `pochoir-${version}.tgz`);
const repository = join(scratch, 'repository');
afterAll(() => rmSync(scratch, { recursive: true }));

// A user's shell has none of this test run's settings.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const pinned = (name) => `${name}@${devDependencies[name]}`;

beforeAll(() => {
  run('.', 'npm', 'pack', '--pack-destination', scratch);
  for (const file of run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (file && existsSync(file)) cpSync(file, join(repository, file));
  }
  run(repository, 'git', 'init', '--quiet');
  run(repository, 'git', 'add', '.');
  run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '--message',
    'Snapshot',
  );
});

test('publint and arethetypeswrong find nothing', () => {
  expect(run('.', 'npx', 'publint', '--strict', tarball)).toMatch(/All good/);
  expect(() => run('.', 'npx', 'attw', tarball, '--profile', 'esm-only')).not.toThrow();
});

test('the lock file names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toMatch(/"resolved"/);
});

describe.each([
  ['npm pack', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (name, source) => {
  const app = join(scratch, name.replaceAll(' ', '-'));
  const write = (file, content) => writeFileSync(join(app, file), content);

  beforeAll(() => {
    mkdirSync(app);
    write('package.json', '{ "type": "module" }');
    run(app, 'npm', 'install', '--prefer-offline', '--allow-git=root', source(), pinned('vite'));
  });

  // Each entry has a message that no other has.
  const SIGNS = {
    '': 'WebGPU is not available',
    '/cpu': 'A filter needs more than',
    '/svg': 'Malformed XML',
    '/text': 'must be a Font from loadFont',
    '/viewport': 'pointercancel',
    '/geometry': 'clipLineMSF1',
    '/canvas': 'IndexSizeError',
  };
  // SVG draws pattern tiles with the CPU path. A canvas reads its pixels with that, and sets text.
  const NEEDS = { '/svg': ['/cpu'], '/canvas': ['/cpu', '/text'] };

  test.each(Object.keys(SIGNS))('pochoir%s builds in a plain Vite app, without Dawn or another entry', (entry) => {
    expect(existsSync(join(app, 'node_modules/webgpu'))).toBe(false);
    write(
      'index.html',
      `<script type="module">import * as pochoir from "pochoir${entry}"; globalThis.pochoir = pochoir;</script>`,
    );
    run(app, 'npx', 'vite', 'build');
    // The page names all that is loaded at once.
    const files = readFileSync(join(app, 'dist/index.html'), 'utf8').match(/assets\/[^"]+/g);
    const code = files.map((file) => readFileSync(join(app, 'dist', file), 'utf8')).join('');
    console.log(`pochoir${entry} is ${gzipSync(code).length} bytes, minified and gzipped`);
    const held = Object.keys(SIGNS).filter((other) => code.includes(SIGNS[other]) && !NEEDS[entry]?.includes(other));
    expect(held).toEqual([entry]);
  });

  test.each([pinned('typescript'), 'typescript@latest'])(
    'its types check on %s, with the libraries checked too',
    (compiler) => {
      run(app, 'npm', 'install', '--prefer-offline', compiler);
      write(
        'use.ts',
        ['', '/cpu', '/svg', '/node', '/geometry', '/text', '/viewport', '/canvas']
          .map((entry, i) => `export * as entry${i} from 'pochoir${entry}';`)
          .join('\n'),
      );
      expect(
        run(app, 'npx', 'tsc', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'),
      ).toBe('');
    },
  );

  test('it renders in Node and on the command line', async () => {
    run(app, 'npm', 'install', '--prefer-offline', pinned('webgpu'), pinned('@sparticuz/chromium'));
    const { code } = docSamples('README.md').find((sample) => sample.code.includes('requestDevice'));
    write('main.js', code);
    run(app, 'node', 'main.js');
    expect(ink(await decodePng(readFileSync(join(app, 'disc.png'))))).toBeCloseTo(Math.PI * 40 ** 2, -1);
    write('in.svg', '<svg width="8" height="8"><rect width="4" height="2"/></svg>');
    run(app, 'npx', 'pochoir', 'render', 'in.svg', '--backend', 'gpu');
    expect(ink(await decodePng(readFileSync(join(app, 'in.png'))))).toBe(8);
  });
});
