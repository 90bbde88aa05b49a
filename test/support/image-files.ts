// Image files of the kinds that decoders get wrong. Each shows four flat quarters.
import { crc32, deflateSync } from 'node:zlib';
import sharp from 'sharp';

export const [WIDTH, HEIGHT] = [70, 50];
export const QUARTERS = [
  [200, 60, 40],
  [40, 160, 70],
  [50, 80, 200],
  [230, 200, 120],
];
/** The middle of each quarter. */
export const middlesOf = ({ width, height, data }) =>
  [0, 1, 2, 3].map((i) => {
    const at = 4 * ((((1 + 2 * (i >> 1)) * height) >> 2) * width + (((1 + 2 * (i % 2)) * width) >> 2));
    return [...data.slice(at, at + 4)];
  });

const quarterAt = (x, y) => Number(x >= WIDTH / 2) + 2 * Number(y >= HEIGHT / 2);
const raw = (colors) =>
  Buffer.from(Array.from({ length: WIDTH * HEIGHT }, (_, i) => colors[quarterAt(i % WIDTH, i / WIDTH)]).flat());
const picture = (colors = QUARTERS) =>
  sharp(raw(colors), { raw: { width: WIDTH, height: HEIGHT, channels: colors[0].length } });

const words = (...values) => Buffer.from(values.map((value) => value.toString(16).padStart(8, '0')).join(''), 'hex');
export function chunk(kind, data, checksum?) {
  const body = Buffer.concat([Buffer.from(kind), Buffer.from(data)]);
  return Buffer.concat([words(data.length), body, words(checksum ?? crc32(body))]);
}

const jpeg = await picture().jpeg({ quality: 95, optimiseCoding: false }).toBuffer();
const png = await picture().png().toBuffer();
const afterHeader = (...chunks) => Buffer.concat([png.subarray(0, 33), ...chunks, png.subarray(33)]);
const profile = (await sharp(await picture().withIccProfile('p3').png().toBuffer()).metadata()).icc;
const packedProfile = Buffer.concat([Buffer.from('P3\0\0'), deflateSync(profile)]);

/** The file with each segment before its scan replaced. */
function withSegments(file, replace) {
  const parts = [file.subarray(0, 2)];
  let at = 2;
  for (; file[at + 1] !== 0xda; at += 2 + file.readUInt16BE(at + 2))
    parts.push(replace(file.subarray(at, at + 2 + file.readUInt16BE(at + 2))));
  return Buffer.concat([...parts, file.subarray(at)]);
}

/** Its three planes hold red, green and blue, as Adobe's segment says. */
async function storedAsRgb() {
  const asYcc = QUARTERS.map(([y, cb, cr]) => [
    y + 1.402 * (cr - 128),
    y - 0.344 * (cb - 128) - 0.714 * (cr - 128),
    y + 1.772 * (cb - 128),
  ]);
  const inGamut = asYcc.map((color) => color.map((channel) => Math.min(Math.max(Math.round(channel), 0), 255)));
  const file = await picture(inGamut).jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer();
  const planes = inGamut.map(([r, g, b]) => [
    0.299 * r + 0.587 * g + 0.114 * b,
    128 - 0.169 * r - 0.331 * g + 0.5 * b,
    128 + 0.5 * r - 0.419 * g - 0.081 * b,
  ]);
  const adobe = Buffer.from('ffee000e41646f626500640000000000', 'hex');
  const rest = withSegments(file, (segment) => (segment[1] === 0xe0 ? Buffer.alloc(0) : segment));
  return [Buffer.concat([rest.subarray(0, 2), adobe, rest.subarray(2)]), planes];
}

const animation = (options) =>
  sharp(Buffer.concat([raw(QUARTERS), raw(QUARTERS.toReversed())]), {
    raw: { width: WIDTH, height: 2 * HEIGHT, channels: 3, pageHeight: HEIGHT },
  })
    .webp(options)
    .toBuffer();

const encoded = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const withGamma = (exponent) => QUARTERS.map((color) => color.map((byte) => encoded((byte / 255) ** exponent)));
const P3_CHROMATICITIES = words(31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000);
/** What the stored numbers mean in Display P3, by CSS Color 4. */
const FROM_P3 = [
  [217, 42, 23],
  [0, 163, 55],
  [40, 81, 207],
  [236, 199, 107],
];
const GREYS = [20, 90, 160, 230].map((grey) => [grey, grey, grey]);

/** Each has its file, and the colours of its quarters if they are not `QUARTERS`. With null, only a browser can say. */
export const IMAGE_FILES = {
  'a progressive JPEG': [await picture().jpeg({ quality: 95, progressive: true }).toBuffer()],
  'a JPEG with stray bytes': [withSegments(jpeg, (segment) => Buffer.concat([segment, Buffer.from([0, 7, 0])]))],
  'a JPEG with no Huffman tables': [withSegments(jpeg, (segment) => (segment[1] === 0xc4 ? Buffer.alloc(0) : segment))],
  'a JPEG with no end marker': [jpeg.subarray(0, -2)],
  'a JPEG with data after its end': [Buffer.concat([jpeg, png])],
  'a JPEG stored as RGB': await storedAsRgb(),
  'a grey JPEG': [await picture(GREYS).toColourspace('b-w').jpeg().toBuffer(), GREYS],
  'a JPEG in Display P3': [await picture().withIccProfile('p3').jpeg({ quality: 95 }).toBuffer()],
  'a JPEG in inks': [await picture().toColourspace('cmyk').jpeg({ quality: 95 }).toBuffer(), null],
  'a JPEG in inks with a profile': [await picture().withIccProfile('cmyk').jpeg({ quality: 95 }).toBuffer(), null],
  'an interlaced PNG of 2 bits': [await picture().png({ progressive: true, colours: 4, dither: 0 }).toBuffer()],
  'a PNG of 16 bits': [await picture().toColourspace('rgb16').png().toBuffer()],
  'an RGB PNG with a transparent colour': [
    afterHeader(chunk('tRNS', [0, 200, 0, 60, 0, 40])),
    [[200, 60, 40, 0], ...QUARTERS.slice(1)],
  ],
  'a PNG with broken chunks that it does not need': [
    afterHeader(
      chunk('tEXt', [1, 2, 3], 0),
      chunk('gAMA', words(1e5), 0),
      chunk('tRNS', [1]),
      chunk('iCCP', packedProfile.subarray(0, 60)),
    ),
  ],
  'a PNG with no end marker': [png.subarray(0, -12)],
  'a PNG in Display P3': [afterHeader(chunk('iCCP', packedProfile)), FROM_P3],
  'a PNG that names Display P3 by number': [afterHeader(chunk('cICP', [12, 13, 0, 1])), FROM_P3],
  'a PNG in linear light': [afterHeader(chunk('gAMA', words(1e5))), withGamma(1)],
  'a PNG with a gamma of 1.8': [afterHeader(chunk('gAMA', words(55556))), withGamma(1.8)],
  'a PNG with a gamma of 2.2': [afterHeader(chunk('gAMA', words(45455)))],
  'a PNG with a gamma and primaries': [
    afterHeader(chunk('gAMA', words(45455)), chunk('cHRM', P3_CHROMATICITIES)),
    null,
  ],
  'a PNG with primaries alone': [afterHeader(chunk('cHRM', P3_CHROMATICITIES))],
  'a PNG that says sRGB beside a gamma': [afterHeader(chunk('sRGB', [0]), chunk('gAMA', words(1e5)))],
  'a turned PNG': [await picture().withMetadata({ orientation: 3 }).png().toBuffer(), QUARTERS.toReversed()],
  'a turned WebP': [await picture().withMetadata({ orientation: 3 }).webp({ lossless: true }).toBuffer()],
  'a WebP in Display P3': [await picture().withIccProfile('p3').webp({ lossless: true }).toBuffer()],
  'a lossless animated WebP': [await animation({ lossless: true })],
  'a lossy animated WebP': [await animation({ quality: 95 })],
};

export const AVIF = await picture().avif({ quality: 90 }).toBuffer();
export const TIFF = await picture().tiff().toBuffer();
