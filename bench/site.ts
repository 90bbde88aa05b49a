import type { InlineConfig } from 'vite';
import { aliases } from '../aliases.js';
import { vendor } from '../scripts/vendor.js';

/** How Vite builds the page in one of the benchmark's folders, and serves it on this machine. */
export function siteOf(folder: string): InlineConfig {
  // Isolation gives pages a finer clock.
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  return {
    configFile: false,
    root: `bench/${folder}`,
    logLevel: 'error',
    resolve: { alias: aliases },
    plugins: [vendor()],
    build: { outDir: `${process.cwd()}/out/bench/${folder}`, emptyOutDir: true, target: 'es2022' },
    preview: { host: '127.0.0.1', port: 0, headers },
  };
}
