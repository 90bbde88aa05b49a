import latin from '@fontsource/inter/files/inter-latin-400-normal.woff2?url';
import extended from '@fontsource/inter/files/inter-latin-ext-400-normal.woff2?url';
import { loadFont, systemFont } from 'pochoir/text';

const files = await Promise.allSettled(
  [latin, extended].map(async (url) => loadFont(await (await fetch(url)).arrayBuffer())),
);

/** The browser's own font draws what Inter lacks, and stands in for a file that has not arrived. */
export const font = [
  ...files.flatMap((file) => (file.status === 'fulfilled' ? file.value : [])),
  await systemFont('sans-serif'),
];
