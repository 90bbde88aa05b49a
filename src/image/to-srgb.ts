// Converts pixels from an ICC profile to sRGB, with Little CMS as WebAssembly.
import wasm from 'lcms-wasm/dist/lcms.wasm?url&inline';
import { bytesOf, textAt, viewOf } from '../base/bytes.js';
import { compiledOnce, WasmLibrary } from '../base/wasm.js';

const compile = /* @__PURE__ */ compiledOnce(wasm, "Reading an image's colour profile");

/** Little CMS's words for layouts of pixels: a space, then the bytes to pass over, the channels and the bytes in each. */
const layout = (space: number, passed: number, channels: number): number =>
  (space << 16) | (passed << 7) | (channels << 3) | 1;
const RGBA = layout(4, 1, 3);
/** This says that the channels are stored inverted. */
const INVERTED = 1 << 13;
/** By a profile's space. A picture in inks comes as RGB with an alpha of 255, which inverted is no black ink. */
const LAYOUTS: Record<string, number> = { 'RGB ': RGBA, GRAY: layout(3, 3, 1), CMYK: layout(6, 0, 4) | INVERTED };
const RELATIVE_COLORIMETRIC = 1;
const [FIRST_TAG, TAG_BYTES] = [132, 12];
const SLICE_BYTES = 2 ** 20;
const PAGE_BYTES = 2 ** 16;

/**
 * Browsers go by a profile's perceptual table, `A2B0`, and leave its black as it is. Little CMS stretches the black whenever it
 * is asked for that intent. So it is asked for the colorimetric one, and falls back on that table once the other is renamed.
 */
function withPerceptualTable(profile: Uint8Array): Uint8Array {
  const copy = Uint8Array.from(profile);
  const count = copy.length >= FIRST_TAG ? viewOf(copy).getUint32(FIRST_TAG - 4) : 0;
  for (let at = FIRST_TAG; at < Math.min(FIRST_TAG + TAG_BYTES * count, copy.length); at += TAG_BYTES)
    if (textAt(copy, at, 4) === 'A2B1') copy.set(bytesOf('none'), at);
  return copy;
}

/** Converts straight RGBA in place. As in browsers, a profile that is broken or of another kind changes nothing. */
export async function convertToSrgb(data: Uint8ClampedArray, profile: Uint8Array): Promise<void> {
  const from = LAYOUTS[textAt(profile, 16, 4)];
  if (!from || viewOf(profile).getUint32(0) > profile.length) return;
  const library: WasmLibrary = new WasmLibrary(await compile(), {
    emscripten_memcpy: (to, start, length) => library.bytesAt(to, length).set(library.bytesAt(start, length)),
    emscripten_resize_heap: (size) =>
      library.memory.grow(Math.ceil((size - library.memory.buffer.byteLength) / PAGE_BYTES)),
    // It only wants the time to date the profiles that it makes.
    emscripten_date_now: () => 0,
    _gmtime_js: () => {},
    _tzset_js: () => {},
  });
  library.call('emscripten_stack_init');
  library.call('__wasm_call_ctors');
  const source = library.call('cmsOpenProfileFromMem', library.put(withPerceptualTable(profile)), profile.length);
  const srgb = library.call('cmsCreate_sRGBProfile');
  const transform = source && library.call('cmsCreateTransform', source, from, srgb, RGBA, RELATIVE_COLORIMETRIC, 0);
  if (!transform) return;
  const buffer = library.allocate(SLICE_BYTES);
  for (let at = 0; at < data.length; at += SLICE_BYTES) {
    const slice = data.subarray(at, at + SLICE_BYTES);
    library.bytesAt(buffer, slice.length).set(slice);
    // Converting in place leaves each alpha where it is.
    library.call('cmsDoTransform', transform, buffer, buffer, slice.length / 4);
    slice.set(library.bytesAt(buffer, slice.length));
  }
}
