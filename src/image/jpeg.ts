// Reads JPEG files, with libjpeg-turbo as WebAssembly. Chromium uses the same library.
import wasm from '@cwasm/jpeg-turbo/jpeg-turbo.wasm?url&inline';
import { joined, textAt } from '../base/bytes.js';
import { compiledOnce, WasmLibrary } from '../base/wasm.js';
import { END_OF_IMAGE, jpegSegments, type Segment, START_OF_SCAN, startsFrame } from './chunks.js';
import type { Decoder } from './decoder.js';

const compile = /* @__PURE__ */ compiledOnce(wasm, 'Reading a JPEG file');

/** TurboJPEG's numbers for layouts of pixels. */
const [RGBA, CMYK] = [7, 11];
/** Each scan goes through the whole picture, however few bytes it has. This is Chromium's limit. */
const MAX_SCANS = 100;
const PROFILE_MARK = 'ICC_PROFILE\0';

/** A large profile is split among segments, which are numbered. */
function profileOf(segments: readonly Segment[]): Uint8Array | undefined {
  const { length } = PROFILE_MARK;
  const parts = segments
    .filter(({ marker, data }) => marker === 0xe2 && textAt(data, 0, length) === PROFILE_MARK)
    .sort((a, b) => a.data[length] - b.data[length]);
  return parts.length > 0 ? joined(parts.map(({ data }) => data.subarray(length + 2))) : undefined;
}

/** Inks are stored inverted, so each colour is what its own ink and the black one both let through. */
function removeInks(data: Uint8ClampedArray): void {
  for (let i = 0; i < data.length; i += 4) {
    for (let channel = i; channel < i + 3; channel++) data[channel] = (data[channel] * data[i + 3]) / 255;
    data[i + 3] = 255;
  }
}

export async function loadJpegDecoder(): Promise<Decoder> {
  const module = await compile();
  return (bytes, { width, height }) => {
    const segments = [...jpegSegments(bytes)];
    const { marker, data: frame } = segments.find(startsFrame) as Segment;
    if (marker > 0xc2 || frame[0] !== 8)
      throw new Error(
        'it is lossless, has arithmetic coding or has more than 8 bits, which browsers do not read either',
      );
    if (segments.filter(({ marker }) => marker === START_OF_SCAN).length > MAX_SCANS)
      throw new Error(`it has more than ${MAX_SCANS} scans`);
    // With no stray bytes and with an end marker, the library warns only of faults in the coded pixels.
    const file = joined([[0xff, 0xd8], ...segments.map(({ bytes }) => bytes), [0xff, END_OF_IMAGE]]);
    const hasInks = frame[5] === 4;

    // Each call has a library of its own, so that its memory goes with it. An error in it ends in a call to longjmp.
    const library = new WasmLibrary(module, { setjmp: () => 0, environ_sizes_get: () => 0 });
    const size = 4 * width * height;
    const [decoder, input, output] = [library.call('tjInitDecompress'), library.put(file), library.allocate(size)];
    const layout = [width, 4 * width, height, hasInks ? CMYK : RGBA];
    const hasWarned = library.call('tjDecompress2', decoder, input, file.length, output, ...layout, 0) !== 0;
    if (hasWarned && segments.at(-1)?.marker !== END_OF_IMAGE) throw new Error('it is cut short');
    const data = new Uint8ClampedArray(library.bytesAt(output, size));
    if (hasInks) removeInks(data);
    return { width, height, data, profile: profileOf(segments) };
  };
}
