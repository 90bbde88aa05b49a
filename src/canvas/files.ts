// Reads the file that an image or a font is given by.
import type * as FileSystem from 'node:fs/promises';
import { checkBytes, show } from '../base/check.js';

/** A path in Node, a URL, or the bytes of a file. */
export type FileSource = string | URL | Uint8Array | ArrayBuffer | Blob;

export async function readFile(source: FileSource): Promise<Uint8Array> {
  if (source instanceof Blob) return new Uint8Array(await source.arrayBuffer());
  if (typeof source !== 'string' && !(source instanceof URL))
    return checkBytes('Expected a path, a URL or bytes', source);
  // Node's module is asked for by name, so that no bundler looks for it.
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises') as typeof FileSystem | undefined;
  if (files && !/^(https?|data|blob):/i.test(`${source}`))
    return files.readFile(/^file:/i.test(`${source}`) ? new URL(source) : source);
  const response = await fetch(source);
  if (!response.ok) throw new Error(`${show(`${source}`)} could not be loaded: the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
