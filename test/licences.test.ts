import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { noticesOf } from '../scripts/licences.js';

test('both builds have the notices of the compiled code that they hold', () => {
  const [plain, browser] = ['dist', 'dist/browser'].map((folder) =>
    readFileSync(`${folder}/THIRD-PARTY-LICENSES.txt`, 'utf8'),
  );
  for (const holder of [
    'Behdad Esfahbod',
    'the WOFF2 Authors',
    'the Brotli Authors',
    'Independent JPEG Group',
    'Marti Maria',
  ])
    expect([plain, browser].map((text) => text.includes(holder))).toEqual([true, true]);
  for (const entry of browser.split(/^# (?=\S+ \()/m).slice(1)) expect(entry).toMatch(/copyright/i);
});

test.each([
  [{}, /has no licence notice/],
  [{ LICENSE: '\n' }, /is empty/],
  [{ LICENSE: readFileSync('LICENSE'), 'codec.wasm': '' }, /holds WebAssembly/],
])('a package with missing or empty notices fails the build', (files, message) => {
  const folder = mkdtempSync(join(tmpdir(), 'pochoir-licence-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries({ 'package.json': '{ "name": "some" }', ...files }))
    writeFileSync(join(folder, name), content);
  expect(() => noticesOf(folder)).toThrow(message);
});
