import { defineConfig } from 'vite';
import type {} from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { aliases } from './scripts/aliases.js';
import { shrink } from './scripts/shrink/plugin.js';

const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const typeEntries = Object.values(manifest.exports).flatMap((entry) => (typeof entry === 'string' ? [] : entry.types));

const project = (name: string, include: string) => ({ extends: true as const, test: { name, include: [include] } });

export default defineConfig({
  resolve: { alias: aliases },
  plugins: [shrink(typeEntries)],
  build: {
    target: 'es2022',
    minify: false,
    // The types are there already.
    emptyOutDir: false,
    lib: {
      formats: ['es'],
      entry: {
        index: 'src/index.ts',
        cpu: 'src/cpu/index.ts',
        geometry: 'src/geometry/index.ts',
        node: 'src/node/index.ts',
        svg: 'src/svg/index.ts',
        cli: 'src/cli/main.ts',
      },
    },
    rolldownOptions: {
      checks: { bundlerTimings: false },
      external: (id) => id.startsWith('node:') || packages.includes(id.split('/')[0]),
      output: { chunkFileNames: 'shared/[name].js', comments: { jsdoc: false } },
    },
  },
  test: {
    // Dawn's native binding does not survive worker threads.
    pool: 'forks',
    testTimeout: 180_000,
    hookTimeout: 600_000,
    projects: [
      project('node', 'test/*.test.ts'),
      project('browser', 'test/browser/*.test.ts'),
      project('package', 'test/package/*.test.ts'),
    ],
  },
});
