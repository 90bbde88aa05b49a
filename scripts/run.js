// Runs a TypeScript script under Node 20: Vite bundles it with the source and the shaders first.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, runnerImport } from 'vite';
import { aliases } from '../aliases.js';

const [entry] = process.argv.splice(2, 1);
const folder = new URL(`../node_modules/.cache/pochoir/${basename(entry, '.ts')}/`, import.meta.url);
const { vendor } = (await runnerImport('./scripts/vendor.ts', { configFile: false })).module;
await build({
  configFile: false,
  logLevel: 'error',
  resolve: { alias: aliases },
  plugins: [vendor()],
  build: { ssr: entry, outDir: fileURLToPath(folder), rolldownOptions: { output: { entryFileNames: 'main.mjs' } } },
});
await import(new URL('main.mjs', folder));
