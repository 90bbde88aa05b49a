/** Straight-alpha RGBA8, row by row from the top, like `ImageData`. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** The most pixels in one image. */
export const MAX_IMAGE_PIXELS = 2 ** 27;

/** @internal One size of an image: its own, halved some times across and some times down. */
export interface Level {
  readonly across: number;
  readonly down: number;
  readonly width: number;
  readonly height: number;
  /** Tells it from the other levels of its image. */
  readonly key: number;
}

/** @internal Premultiplied RGBA8, one little-endian word for each texel. */
export type Texels = Uint32Array<ArrayBuffer>;

/** @internal Pixels on the host, a canvas that holds a copy of a browser's image, or a caller's texture. */
export type BitmapContent = Texels | OffscreenCanvas | GPUTexture;

/** @internal */
export function premultiplied(data: ArrayLike<number>): Texels {
  const bytes = new Uint8ClampedArray(data);
  for (let i = 0; i < bytes.length; i += 4) {
    const alpha = bytes[i + 3];
    if (alpha < 255) for (let channel = i; channel < i + 3; channel++) bytes[channel] = (bytes[channel] * alpha) / 255;
  }
  return new Uint32Array(bytes.buffer);
}

/** @internal An image. Its smaller levels are made when a view first needs them. */
export class Bitmap {
  /** Counts the times that its content was replaced. */
  version = 0;
  /** The file that it came from, which an export would otherwise write as a far larger PNG. */
  jpeg: Uint8Array | undefined = undefined;
  private levels = new Map<number, Texels>();

  constructor(
    readonly width: number,
    readonly height: number,
    public content: BitmapContent,
  ) {}

  /** A caller's texture, which is read afresh on each frame. */
  get texture(): GPUTexture | undefined {
    return 'createView' in this.content ? this.content : undefined;
  }

  replace(content: BitmapContent): void {
    this.content = content;
    this.jpeg = undefined;
    this.levels = new Map();
    this.version++;
  }

  level(across: number, down: number): Level {
    const { width, height } = this;
    const [x, y] = [Math.min(across, Math.ceil(Math.log2(width))), Math.min(down, Math.ceil(Math.log2(height)))];
    return {
      across: x,
      down: y,
      width: Math.ceil(width / 2 ** x),
      height: Math.ceil(height / 2 ** y),
      key: 64 * x + y,
    };
  }

  /** The level that another is made from. Undefined for the first. */
  above({ across, down }: Level): Level | undefined {
    return across + down === 0 ? undefined : this.level(across - Number(across >= down), down - Number(down >= across));
  }

  /** It throws for a texture. */
  texelsOf(level: Level): Texels {
    const above = this.above(level);
    const texels = this.levels.get(level.key) ?? (above ? shrink(this.texelsOf(above), above, level) : this.read());
    this.levels.set(level.key, texels);
    return texels;
  }

  private read(): Texels {
    const { content } = this;
    if (content instanceof Uint32Array) return content;
    if ('createView' in content)
      throw new TypeError('An image paint made from a GPUTexture cannot be drawn on the CPU');
    return premultiplied(
      (content.getContext('2d') as OffscreenCanvasRenderingContext2D).getImageData(0, 0, this.width, this.height).data,
    );
  }
}

/** The mean of each two by two texels, with two channels summed at once. */
function halve(texels: Texels, { width, height }: Level): Texels {
  const LANES = 0x00ff00ff;
  const out = new Uint32Array(width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let top = 4 * y * width, bottom = top + 2 * width, end = bottom; top < end; top += 2, bottom += 2) {
      const [a, b, c, d] = [texels[top] | 0, texels[top + 1] | 0, texels[bottom] | 0, texels[bottom + 1] | 0];
      // Halves go up and down in turn, so that no level is lighter than the last.
      const half = to & 1 ? 0x10001 : 0x20002;
      const even = (a & LANES) + (b & LANES) + (c & LANES) + (d & LANES) + half;
      const odd = ((a >> 8) & LANES) + ((b >> 8) & LANES) + ((c >> 8) & LANES) + ((d >> 8) & LANES) + half;
      out[to++] = ((even >> 2) & LANES) | (((odd >> 2) & LANES) << 8);
    }
  }
  return out;
}

/** A box filter by area, so odd sizes lose no row or column. `shaders/resample.wgsl` does the same for textures. */
function shrink(texels: Texels, from: Level, to: Level): Texels {
  if (from.width === 2 * to.width && from.height === 2 * to.height) return halve(texels, to);
  const out = new Uint32Array(to.width * to.height);
  const stepX = from.width / to.width;
  const stepY = from.height / to.height;
  const scale = 1 / (stepX * stepY);
  for (let y = 0; y < to.height; y++) {
    const bottom = Math.min((y + 1) * stepY, from.height);
    for (let x = 0; x < to.width; x++) {
      const right = Math.min((x + 1) * stepX, from.width);
      // Starting from a half rounds the sums when they are stored.
      let [r, g, b, a] = [0.5, 0.5, 0.5, 0.5];
      for (let row = Math.floor(y * stepY); row < bottom; row++) {
        const tall = (Math.min(row + 1, bottom) - Math.max(row, y * stepY)) * scale;
        for (let column = Math.floor(x * stepX); column < right; column++) {
          const weight = tall * (Math.min(column + 1, right) - Math.max(column, x * stepX));
          const texel = texels[row * from.width + column];
          r += weight * (texel & 255);
          g += weight * ((texel >> 8) & 255);
          b += weight * ((texel >> 16) & 255);
          a += weight * (texel >>> 24);
        }
      }
      out[y * to.width + x] = r | (g << 8) | (b << 16) | (a << 24);
    }
  }
  return out;
}
