// Runs as it is in Deno, in Firefox and in Node, against the build that needs no bundler.
import { compare as compareOn } from '../../bench/parity.js';
import { renderToPixels } from '../../dist/browser/cpu.js';
import * as pochoir from '../../dist/browser/index.js';

export async function compare(gpu, adapterOptions = {}) {
  const adapter = await gpu.requestAdapter(adapterOptions);
  if (!adapter) throw new Error('There is no adapter');
  return compareOn(pochoir, renderToPixels, adapter);
}
