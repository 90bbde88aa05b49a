// Comments and indentation are for readers of the source, and no app should pay for them.
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** WGSL has no strings, so every `//` starts a comment. */
export function stripped(wgsl: string): string {
  const lines = wgsl.split('\n').map((line) => line.replace(/\/\/.*/, '').trim());
  return lines.filter(Boolean).join('\n');
}

export const stripShaders: Plugin = {
  name: 'strip shaders',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('.wgsl?raw')) return undefined;
    return `export default ${JSON.stringify(stripped(readFileSync(id.replace('?raw', ''), 'utf8')))};`;
  },
};
