import { renderToPixels } from 'pochoir/cpu';
import { loadSvg, toSvg } from 'pochoir/svg';
import { expect, test } from 'vitest';
import { score } from '../bench/score.js';
import { EXPORT_OPTIONS, EXPORTED, HOSTILE } from './support/exported.js';

test.each(EXPORTED)('%s is read back as the same picture', async (_, scene, expected) => {
  const warnings = [];
  const text = toSvg(scene, { ...EXPORT_OPTIONS, onWarning: (message) => warnings.push(message) });
  const back = await loadSvg(text);
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(back.warnings).toEqual([]);
  expect(score(renderToPixels(back.scene, back), renderToPixels(scene, EXPORT_OPTIONS))).toMatchObject({
    passes: true,
  });
});

test('ids and text stay text', async () => {
  const text = toSvg(EXPORTED[0][1], EXPORT_OPTIONS);
  expect(text).not.toContain('<script');
  expect(text.match(/ id="d0"/g)).toHaveLength(1);
  expect((await loadSvg(text)).scene.find(HOSTILE).style.rule).toBe('evenodd');
});
