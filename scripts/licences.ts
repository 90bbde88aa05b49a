// Gathers the licence notices of all the code of others that a build holds.
import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** Every notice says who holds the rights, or names the Apache licence, and says what is allowed. */
const isNotice = (text: string): boolean =>
  /copyright|apache licen|MIT/i.test(text) && /permi(ssion|tted)|may not use/i.test(text);

const read = (path: string): string => readFileSync(path, 'utf8');
const kept = (name: string) => (): string => read(`scripts/notices/${name}.txt`);

/** Notices that a package's own licence files lack, by what they are for. */
const FURTHER: Record<string, Record<string, (folder: string) => string>> = {
  harfbuzzjs: { HarfBuzz: kept('harfbuzz') },
  'woff2-encoder': { woff2: kept('woff2'), Brotli: kept('brotli') },
  '@cwasm/jpeg-turbo': { 'The package': kept('cwasm'), 'libjpeg-turbo': kept('libjpeg-turbo') },
  '@jsquash/png': {
    'The Rust crates png, fdeflate, flate2, miniz_oxide, crc32fast and dlmalloc': (folder) => read(`${folder}/LICENSE`),
  },
  'lcms-wasm': { 'Little CMS': kept('little-cms') },
  saxes: { saxes: kept('saxes') },
};

/** The notices of the package in a folder. It throws if there is none, or if one is empty. */
export function noticesOf(folder: string): string {
  const { name, license } = JSON.parse(read(`${folder}/package.json`));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const notices = [
    ...files
      .filter((file) => /(^|[\\/])(licen[cs]e|copying)[^\\/]*$/i.test(file) && !file.includes('node_modules'))
      .map((file) => [file, read(`${folder}/${file}`)]),
    ...Object.entries(FURTHER[name] ?? {}).map(([title, find]) => [title, find(folder)]),
  ];
  if (notices.length === 0) throw new Error(`${name} has no licence notice: add one in scripts/licences.ts`);
  for (const [title, text] of notices)
    if (!isNotice(text)) throw new Error(`The licence notice "${title}" of ${name} is empty, or grants nothing`);
  // Compiled code is mostly someone else's, and its packages often leave that notice out.
  if (files.some((file) => file.endsWith('.wasm')) && notices.length < 2)
    throw new Error(`${name} holds WebAssembly: add the notice of its source in scripts/licences.ts`);
  return [`# ${name} (${license})`, ...notices.map(([title, text]) => `## ${title}\n\n${text.trim()}`)].join('\n\n');
}

/** Writes THIRD-PARTY-LICENSES.txt beside the build. */
export const licences: Plugin = {
  name: 'licences',
  apply: 'build',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap((id) => /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []);
    const source = `${[...new Set(folders)].sort().map(noticesOf).join('\n\n')}\n`;
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source });
  },
};
