import { resolve } from 'node:path';

// npm runs every script in the project's root. This file's own address changes when it is bundled.
const source = resolve('src');

/** Lets examples, tests and scripts import the package by its name, and get the source. */
export const aliases = [
  { find: /^pochoir$/, replacement: `${source}/index.ts` },
  { find: /^pochoir\/(\w+)$/, replacement: `${source}/$1/index.ts` },
];
