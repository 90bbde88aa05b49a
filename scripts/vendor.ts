// Builds the packages with WebAssembly into ours, so that no app has to configure anything for them, and mends what
// stands in the way. Their versions are pinned, and a change that no longer applies fails the build.
import type { Plugin } from 'vite';

export const VENDORED = [
  'harfbuzzjs',
  'woff2-encoder',
  '@cwasm/jpeg-turbo',
  '@jsquash/png',
  '@jsquash/webp',
  'lcms-wasm',
];

function replaced(code: string, from: string | RegExp, to: string): string {
  const result = code.replace(from, () => to);
  if (result === code) throw new Error(`A built-in package no longer has ${from}: bring scripts/vendor.ts up to date`);
  return result;
}

/** They are handed their WebAssembly, and bundlers would otherwise copy it a second time. */
const withoutOwnUrl = (code: string): string =>
  code.replace(/new URL\("\w+\.wasm",import\.meta\.url\)\.href|import\.meta\.url/g, '""');

/** src/text/engine.ts states the exports that this adds. */
function harfBuzzApi(code: string): string {
  // A top-level await fails in a bundler's classic workers.
  const started = replaced(
    code,
    'init(await createHarfBuzz());',
    `export { default as wasmUrl } from './harfbuzz.wasm?url&inline';
    export async function start(wasmBinary) {
      init(await createHarfBuzz({ wasmBinary, locateFile: (name) => name }));
    }`,
  );
  // Finalizers run only between tasks, which may be too late for a loop that loads fonts.
  const releasing = replaced(
    started,
    /function track\(obj, destroy\) {.*?\n}/s,
    `const cleanups = new WeakMap();
    function track(object, destroy) {
      const { ptr } = object;
      const cleanup = () => destroy(ptr);
      cleanups.set(object, cleanup);
      registry.register(object, cleanup, object);
    }
    export function release(object) {
      if (registry.unregister(object)) cleanups.get(object)();
    }`,
  );
  // The library never frees the array that it copies a set into.
  return replaced(
    releasing,
    'return Module.HEAPU32.subarray(arrayOffset, arrayOffset + setCount);',
    `const members = Module.HEAPU32.slice(arrayOffset, arrayOffset + setCount);
    exports.free(arrayPtr);
    return members;`,
  );
}

function harfBuzzLoader(code: string): string {
  const nodeOnly = /var ENVIRONMENT_IS_NODE=[^;]*;if\(ENVIRONMENT_IS_NODE\){.*?import\.meta\.url\)}/;
  return withoutOwnUrl(replaced(code, nodeOnly, 'const ENVIRONMENT_IS_NODE=false;'));
}

/** In Node, the decoder would define a global `ImageData` that is unlike a browser's. It is given one of its own. */
function webpDecoder(code: string): string {
  const polyfills = /if\(isRunningInCloudFlareWorkers\|\|isRunningInNode\){.*?self\.location={href:""}}}/;
  const ownGlobals = `function emval_get_global(){
    return { Uint8ClampedArray, ImageData: function (data, width, height) { return { data, width, height }; } };`;
  return withoutOwnUrl(replaced(replaced(code, polyfills, ''), 'function emval_get_global(){', ownGlobals));
}

/** The decoder compiles the wrapper of its one function from a string, which a content security policy forbids. */
function woff2Decoder(code: string): string {
  return replaced(
    code,
    /\(function\(A,I\){if\(!\(A instanceof Function\)\).*?\(Function,m\)\.apply\(null,h\)/s,
    `(([, invoke, target, runDestructors, resultType, , argumentType]) => (bytes) => {
      const destructors = [];
      const result = invoke(target, argumentType.toWireType(destructors, bytes));
      runDestructors(destructors);
      return resultType.fromWireType(result);
    })(h)`,
  );
}

const CHANGES = {
  'harfbuzzjs/dist/index.mjs': harfBuzzApi,
  'harfbuzzjs/dist/harfbuzz.js': harfBuzzLoader,
  'webp/codec/dec/webp_dec.js': webpDecoder,
  'woff2-encoder/dist/decompress.js': woff2Decoder,
};

/** Everything that runs the source needs this plugin: the build, the tests, the scripts and the examples. */
export const vendor = (): Plugin => ({
  name: 'vendor',
  enforce: 'pre',
  config: () => ({ ssr: { noExternal: VENDORED }, optimizeDeps: { exclude: VENDORED } }),
  transform(code, id) {
    const change = Object.entries(CHANGES).find(([file]) => id.split('?')[0].endsWith(file))?.[1];
    return change && { code: change(code), map: null };
  },
});
