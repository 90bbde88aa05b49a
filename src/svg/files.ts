// Reads the files that an SVG file links to.
import { checkBytes, show } from '../base/check.js';

/** Gives the bytes of a file that an SVG links to, or undefined if it is not to be read. */
export type Resolve = (href: string) => Bytes | undefined | Promise<Bytes | undefined>;
type Bytes = Uint8Array | ArrayBuffer;

function readDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  if (comma < 0) throw new SyntaxError('its data: URL has no comma');
  // As one character for each byte.
  const body = url
    .slice(comma + 1)
    .replace(/%([\da-f]{2})|[^\0-\x7f]+/gi, (text, hex) =>
      hex
        ? String.fromCharCode(Number.parseInt(hex, 16))
        : Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''),
    );
  let binary = body;
  try {
    if (/;\s*base64\s*$/i.test(url.slice(0, comma))) binary = atob(body);
  } catch {
    throw new SyntaxError('its data: URL is not valid base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Reads a `data:` URL, or asks `resolve`. It rejects with the reason if there is no such file. */
export async function readFile(href: string, resolve: Resolve | undefined): Promise<Uint8Array> {
  if (/^data:/i.test(href)) return readDataUrl(href);
  const bytes = await resolve?.(href);
  if (bytes === undefined || bytes === null) throw new Error(`${show(href)} is outside the file and is not loaded`);
  return checkBytes('resolve must give bytes or undefined', bytes);
}
