import { resolve } from 'node:path';
import { defineConfig } from 'vite';
import { aliases } from '../aliases.js';
import { stripShaders } from '../scripts/shaders.js';
import { vendor } from '../scripts/vendor.js';

const pages = [
  '.',
  'kernel',
  'clippers',
  'loupe',
  'map',
  'viewer',
  'documents',
  'embed',
  'chart',
  'editor',
  'graph',
  'benchmark',
];

export default defineConfig({
  root: 'examples',
  base: './',
  resolve: { alias: aliases },
  plugins: [vendor(), stripShaders],
  build: {
    outDir: '../out/examples',
    emptyOutDir: true,
    rolldownOptions: { input: pages.map((page) => resolve('examples', page, 'index.html')) },
  },
});
