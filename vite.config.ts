import { defineConfig, type Plugin } from 'vite';
import type {} from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { aliases } from './scripts/aliases.js';

const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/** Shaders ship as strings, which a user's minifier leaves alone. */
const stripShaders: Plugin = {
  name: 'strip-shaders',
  apply: 'build',
  transform(code, id) {
    if (!id.endsWith('.wgsl?raw')) return undefined;
    const source: string = JSON.parse(code.replace(/^export default /, '').replace(/;$/, ''));
    return `export default ${JSON.stringify(source.replace(/\/\/.*/g, '').replace(/\s+/g, ' '))}`;
  },
};

const project = (name: string, include: string) => ({ extends: true as const, test: { name, include: [include] } });

export default defineConfig({
  resolve: { alias: aliases },
  plugins: [stripShaders],
  build: {
    target: 'es2022',
    minify: false,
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
      external: (id) => id.startsWith('node:') || packages.includes(id.split('/')[0]),
      output: { chunkFileNames: 'shared/[name]-[hash].js' },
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
