// Turns a file's bytes into text, in the encoding that it declares.
import { show } from '../base/check.js';
import { formatOf } from '../image/formats.js';
import { gunzip } from './gunzip.js';
import { LIMITS, refuse } from './limits.js';
import { lineAt } from './xml.js';

const OTHER_KINDS = { PDF: '%PDF', ZIP: 'PK\x03' };

function checkKind(bytes: Uint8Array): void {
  const head = String.fromCharCode(...bytes.subarray(0, 4));
  const kind = formatOf(bytes) ?? Object.entries(OTHER_KINDS).find(([, mark]) => head.startsWith(mark))?.[0];
  if (kind) throw new SyntaxError(`Not an SVG: it is ${/^[AI]/.test(kind) ? 'an' : 'a'} ${kind} file`);
}

/** By byte-order mark, by the zeros of UTF-16, by declaration, and else UTF-8. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0))
    throw new SyntaxError('The SVG is in UTF-32 or is not text: save it as UTF-8');
  if (first === 0xef && second === 0xbb) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 256)),
  )?.[1];
  // Text that could be read this far is not UTF-16, whatever it says.
  return declared && !/^utf-?16/i.test(declared) ? declared : 'utf-8';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new SyntaxError(`The SVG declares an unknown encoding, ${show(encoding)}`);
  }
}

/** The text of an SVG or svgz file. */
export function decode(source: string | Uint8Array, warnings: Set<string>): string {
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) {
    throw new TypeError(`An SVG must be given as a string or a Uint8Array, got ${show(source)}`);
  }
  if (source.length > LIMITS.sourceBytes) refuse('its size in bytes', LIMITS.sourceBytes);
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  const bytes = source[0] === 0x1f && source[1] === 0x8b ? gunzip(source) : source;
  checkKind(bytes);
  const decoder = decoderFor(encodingOf(bytes));
  try {
    return decoder.decode(bytes);
  } catch {
    if (decoder.encoding !== 'utf-8') throw new SyntaxError(`The SVG is not valid ${decoder.encoding}`);
    // A guess may garble some text, so it is warned of. Any one-to-one reading keeps references intact.
    const mended = new TextDecoder().decode(bytes);
    const isMostlyUtf8 = /[\u0080-\uFFFC]/.test(mended);
    const reading = isMostlyUtf8 ? 'its stray bytes were replaced' : 'it was read as Windows-1252';
    warnings.add(`line ${lineAt(mended, mended.indexOf('\uFFFD'))}: the file is not valid UTF-8, and ${reading}`);
    return isMostlyUtf8 ? mended : new TextDecoder('windows-1252').decode(bytes);
  }
}
