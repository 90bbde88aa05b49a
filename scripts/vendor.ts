import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

function replaced(code: string, from: string | RegExp, to: string): string {
  const result = code.replace(from, () => to);
  if (result === code) throw new Error(`A built-in package no longer has ${from}: bring scripts/vendor.ts up to date`);
  return result;
}

const withoutOwnUrl = (code: string): string =>
  code.replace(/new URL\("\w+\.wasm",import\.meta\.url\)\.href|import\.meta\.url/g, '""');

/**
 * Builds harfbuzzjs into the package, so that no app has to configure anything for it. Its top-level await fails in a
 * bundler's classic workers, and its own loader looks for the WebAssembly file at a path that bundlers change.
 */
export const vendorHarfBuzz: Plugin = {
  name: 'vendor harfbuzzjs',
  apply: 'build',
  enforce: 'pre',
  transform(code, id) {
    if (id.endsWith('harfbuzzjs/dist/index.mjs')) {
      const start = `import wasm from './harfbuzz.wasm?url&inline';
        export async function start() {
          const wasmBinary = Uint8Array.from(atob(wasm.split(',')[1]), (letter) => letter.charCodeAt(0));
          init(await createHarfBuzz({ wasmBinary, locateFile: (name) => name }));
        }`;
      return { code: replaced(code, 'init(await createHarfBuzz());', start), map: null };
    }
    if (!id.endsWith('harfbuzzjs/dist/harfbuzz.js')) return undefined;
    const portable = replaced(
      code,
      /var ENVIRONMENT_IS_NODE=[^;]*;if\(ENVIRONMENT_IS_NODE\){.*?import\.meta\.url\)}/,
      'const ENVIRONMENT_IS_NODE=false;',
    );
    return { code: withoutOwnUrl(portable), map: null };
  },
};

/** The WebP decoder is built in too, and would otherwise have its WebAssembly there twice. */
export const vendorWebp: Plugin = {
  name: 'vendor the WebP decoder',
  apply: 'build',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith('webp_dec.js')) return undefined;
    return { code: withoutOwnUrl(replaced(code, 'import.meta.url="https://localhost"', '')), map: null };
  },
};

/** Writes the licences of the packages whose code is in the build. */
export const licences: Plugin = {
  name: 'licences',
  apply: 'build',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap((id) => /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []);
    const texts = [...new Set(folders)].sort().map((folder) => {
      const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
        (file) => /(^|\/)licen[cs]e[^/]*$/i.test(file) && !file.includes('node_modules'),
      );
      return [`# ${name} (${license})`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join('\n\n');
    });
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: texts.join('\n\n') });
  },
};
