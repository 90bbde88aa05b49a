import { Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { loadFont, Text } from 'pochoir/text';
import { expect, test, vi } from 'vitest';
import { fontBytes, withTables } from './support/fonts.js';
import { ink } from './support/pixels.js';

const instantiate = vi.spyOn(WebAssembly, 'instantiate');
const first = await loadFont(fontBytes('serif'));
const { memory } = (await instantiate.mock.results[0].value).instance.exports;
const megabytes = () => memory.buffer.byteLength / 2 ** 20;
const widthIn = (font, text = 'Pochoir') => new Text(text, { font }).metrics.width;

test('destroy frees a font at once, and leaves its labels to be drawn', async () => {
  const bytes = fontBytes('sans');
  const scene = new Scene();
  const font = await loadFont(bytes);
  const label = scene.add(new Text('Still here', { font, transform: [1, 0, 0, 1, 0, 20] }));
  font.destroy();
  font.destroy();
  expect(() => widthIn(font)).toThrow('The font "DejaVu Sans" has been destroyed');
  expect(() => Object.assign(label, { text: 'Other' })).toThrow(/destroyed/);
  expect([label.text, ink(renderToPixels(scene, { width: 90, height: 30 })) > 100]).toEqual(['Still here', true]);

  const before = megabytes();
  for (let i = 0; i < 300; i++) {
    const other = await loadFont(bytes);
    widthIn(other);
    other.destroy();
  }
  expect(megabytes() - before).toBeLessThan(3);
});

test('fonts that are only dropped take bounded memory, and break no earlier one', async () => {
  const width = widthIn(first);
  const large = withTables(fontBytes('sans'), { PADS: Buffer.alloc(2 ** 20) });
  // No task ends in this loop, so no finalizer runs.
  for (let i = 0; i < 1200; i++) widthIn(await loadFont(large));
  expect(megabytes()).toBeLessThan(170);
  expect([widthIn(first), widthIn(first, 'new glyphs') > 0]).toEqual([width, true]);
});

test('writing to the bytes after the call changes nothing', async () => {
  const bytes = fontBytes('serif');
  const loading = loadFont(bytes);
  bytes.fill(0);
  expect(widthIn(await loading)).toBe(widthIn(first));
});
