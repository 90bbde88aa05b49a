import { loadFont } from 'pochoir/text';
import { test } from 'vitest';
import { fontBytes } from '../support/fonts.js';
import { checkRandomEdits } from '../support/random-edits.js';

const font = await loadFont(fontBytes('sans'));

test.each([
  [1, 0, 0.05],
  [2, 300, 0.05],
  [3, 2500, 0.05],
  [4, 2500, 0.6],
  [5, 0, 0.05, font],
  [6, 300, 0.05, font],
])(
  'after random edits with seed %i among %i other shapes at tolerance %d, each frame is that of a fresh scene',
  checkRandomEdits,
);
