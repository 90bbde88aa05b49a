/** Straight-alpha RGBA8, row by row from the top, like `ImageData`. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** The most pixels in one image paint. With its smaller copies, it fits one storage binding. */
export const MAX_IMAGE_PIXELS = 4096 * 4096;

/** @internal One size of an image. `offset` counts texels from the start of the bitmap. */
export interface MipLevel {
  readonly width: number;
  readonly height: number;
  readonly offset: number;
}

/** @internal An image with its mip chain, as premultiplied RGBA8. */
export class Bitmap {
  readonly levels: MipLevel[] = [];
  readonly texelCount: number;
  /** Absent for a GPU texture, which is read afresh each frame. */
  texels: Uint8ClampedArray<ArrayBuffer> | undefined;
  /** Where a GPU store last put this bitmap, to spare a look-up. */
  storeStamp = 0;
  storeOffset = 0;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly texture?: GPUTexture,
  ) {
    if (width * height > MAX_IMAGE_PIXELS) {
      throw new RangeError(`An image may have at most ${MAX_IMAGE_PIXELS} pixels, got ${width} x ${height}`);
    }
    let offset = 0;
    for (let w = width, h = height; ; w = Math.ceil(w / 2), h = Math.ceil(h / 2)) {
      this.levels.push({ width: w, height: h, offset });
      offset += w * h;
      if (w === 1 && h === 1) break;
    }
    this.texelCount = offset;
  }

  static fromPixels(width: number, height: number, data: ArrayLike<number>): Bitmap {
    const bitmap = new Bitmap(width, height);
    const texels = new Uint8ClampedArray(bitmap.texelCount * 4);
    for (let i = 0; i < data.length; i += 4) {
      for (let channel = 0; channel < 3; channel++) texels[i + channel] = (data[i + channel] * data[i + 3]) / 255;
      texels[i + 3] = data[i + 3];
    }
    for (let i = 1; i < bitmap.levels.length; i++) shrink(texels, bitmap.levels[i - 1], bitmap.levels[i]);
    bitmap.texels = texels;
    return bitmap;
  }
}

/** A box filter by area, so odd sizes lose no row or column. `shaders/mipmap.wgsl` does the same for textures. */
function shrink(texels: Uint8ClampedArray, from: MipLevel, to: MipLevel): void {
  const stepX = from.width / to.width;
  const stepY = from.height / to.height;
  const sum = new Float64Array(4);
  for (let y = 0; y < to.height; y++) {
    const bottom = Math.min((y + 1) * stepY, from.height);
    for (let x = 0; x < to.width; x++) {
      const right = Math.min((x + 1) * stepX, from.width);
      sum[0] = sum[1] = sum[2] = sum[3] = 0;
      for (let row = Math.floor(y * stepY); row < bottom; row++) {
        const tall = Math.min(row + 1, bottom) - Math.max(row, y * stepY);
        for (let column = Math.floor(x * stepX); column < right; column++) {
          const weight = tall * (Math.min(column + 1, right) - Math.max(column, x * stepX));
          const source = 4 * (from.offset + row * from.width + column);
          for (let channel = 0; channel < 4; channel++) sum[channel] += weight * texels[source + channel];
        }
      }
      const target = 4 * (to.offset + y * to.width + x);
      for (let channel = 0; channel < 4; channel++) texels[target + channel] = sum[channel] / (stepX * stepY);
    }
  }
}
