import { availableParallelism } from 'node:os';
import { defineConfig, type Plugin } from 'vite';
import type {} from 'vitest/config';
import { aliases } from './aliases.js';
import manifest from './package.json' with { type: 'json' };
import { licences } from './scripts/licences.js';
import { stripShaders } from './scripts/shaders.js';
import { VENDORED, vendor } from './scripts/vendor.js';

const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const portableEntries = {
  index: 'src/index.ts',
  cpu: 'src/cpu/index.ts',
  canvas: 'src/canvas/portable.ts',
  geometry: 'src/geometry/index.ts',
  svg: 'src/svg/index.ts',
  text: 'src/text/index.ts',
  viewport: 'src/viewport/index.ts',
};
const entries = { ...portableEntries, 'canvas-node': 'src/canvas/index.ts', node: 'src/node/index.ts' };

/** Before version 6, TypeScript has no WebGPU types of its own. From then on, @webgpu/types clashes with them. */
const typesForTypeScript5: Plugin = {
  name: 'types for TypeScript 5',
  generateBundle() {
    for (const [name, source] of Object.entries(entries)) {
      const types = source.replace(/^src(.*)ts$/, '..$1js');
      this.emitFile({
        type: 'asset',
        fileName: `types/ts5/${name}.d.ts`,
        source: `/// <reference types="@webgpu/types" />\nexport * from '${types}';\n`,
      });
    }
  },
};

const project = (name: string, include: string, maxWorkers?: number) => ({
  extends: true as const,
  test: { name, include: [include], maxWorkers },
});

// The mode "browser" builds dist/browser, which has its dependencies inside, for pages with no bundler.
export default defineConfig(({ mode }) => {
  const isStandalone = mode === 'browser';
  return {
    resolve: { alias: aliases },
    plugins: [vendor(), stripShaders, licences, !isStandalone && typesForTypeScript5],
    build: {
      target: 'es2022',
      outDir: isStandalone ? 'dist/browser' : 'dist',
      minify: false,
      sourcemap: true,
      // The types are there already.
      emptyOutDir: false,
      lib: { formats: ['es'], entry: isStandalone ? portableEntries : { ...entries, cli: 'src/cli/main.ts' } },
      rolldownOptions: {
        checks: { bundlerTimings: false },
        external: (id) =>
          id.startsWith('node:') || (!isStandalone && packages.some((name) => `${id}/`.startsWith(`${name}/`))),
        output: { chunkFileNames: 'shared/[name].js', comments: { jsdoc: false }, minify: isStandalone },
      },
    },
    test: {
      // Dawn's native binding does not survive worker threads.
      pool: 'forks',
      server: { deps: { inline: VENDORED } },
      testTimeout: 180_000,
      hookTimeout: 600_000,
      projects: [
        // By default one core is left idle, which on a machine with two halves the speed.
        project('node', 'test/*.test.ts', availableParallelism()),
        project('load', 'test/load/*.test.ts'),
        project('browser', 'test/browser/*.test.ts'),
        project('stacks', 'test/stacks/*.test.ts'),
        project('package', 'test/package/*.test.ts'),
      ],
    },
  };
});
