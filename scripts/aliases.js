import { fileURLToPath } from 'node:url';

const source = fileURLToPath(new URL('../src', import.meta.url));

/** Lets examples, tests and scripts import the package by its name, and get the source. */
export const aliases = [
  { find: /^pochoir$/, replacement: `${source}/index.ts` },
  { find: /^pochoir\/(\w+)$/, replacement: `${source}/$1/index.ts` },
];
