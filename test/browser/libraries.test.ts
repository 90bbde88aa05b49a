// Existing libraries draw through our 2D context as they do through Chromium's own.
import { expect, test } from 'vitest';
import { LIBRARIES, LIBRARY_SITE, shownIn } from '../../bench/libraries/compare.js';
import { isNear, score } from '../../bench/score.js';
import { serve } from '../support/browser.js';

const open = await serve(LIBRARY_SITE);

test.each(LIBRARIES)('%s', async (name) => {
  const pictures = [];
  for (const isOurs of [true, false]) {
    const page = await open('');
    await page.evaluate(
      async ([name, isOurs]) => {
        await window.library.open(name, isOurs);
        for (const frame of [0, 40]) await window.library.frame(frame);
      },
      [name, isOurs],
    );
    pictures.push(await shownIn(page, `${name}-${isOurs ? 'Pochoir' : 'Chromium'}`));
  }
  const blank = { ...pictures[1], data: pictures[1].data.map(() => 255) };
  expect(isNear(blank, pictures[1])).toBe(false);
  expect(isNear(...pictures), JSON.stringify(score(...pictures))).toBe(true);
});
