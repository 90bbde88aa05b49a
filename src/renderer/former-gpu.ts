// Shows the CPU path's pictures on canvases that WebGPU has had, since a canvas can never change its kind of context.
import { RENDER_ATTACHMENT, TEXTURE_COPY_DST } from '../gpu/memory/flags.js';
import { premultiplied } from '../scene/bitmap.js';
import type { Canvas } from './canvases.js';

/** What is left of the GPU after a renderer has fallen back. */
export class FormerGpu {
  /** `device` is there if it still works, and only a shader has failed. */
  constructor(
    private readonly canvases: WeakSet<Canvas>,
    private device: GPUDevice | undefined,
  ) {
    device?.lost.then(() => {
      this.device = undefined;
    });
  }

  canShowOn(canvas: Canvas): boolean {
    return this.canvases.has(canvas) && (this.device !== undefined || 'style' in canvas);
  }

  show(canvas: Canvas, picture: ImageData): void {
    const context = canvas.getContext('webgpu') as GPUCanvasContext;
    if (this.device) copyTo(context, this.device, picture);
    else {
      context.unconfigure();
      showBehind(canvas as HTMLCanvasElement, picture);
    }
  }
}

/** A copy needs none of our shaders. */
function copyTo(context: GPUCanvasContext, device: GPUDevice, { width, height, data }: ImageData): void {
  context.configure({
    device,
    format: 'rgba8unorm',
    alphaMode: 'premultiplied',
    usage: RENDER_ATTACHMENT | TEXTURE_COPY_DST,
  });
  device.queue.writeTexture({ texture: context.getCurrentTexture() }, premultiplied(data), { bytesPerRow: 4 * width }, [
    width,
    height,
  ]);
}

/** With no device at all, the canvas is left clear and has the picture as its background. */
function showBehind(canvas: HTMLCanvasElement, picture: ImageData): void {
  const copy = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height });
  copy.getContext('2d', { willReadFrequently: true })?.putImageData(picture, 0, 0);
  Object.assign(canvas.style, {
    backgroundImage: `url(${copy.toDataURL()})`,
    backgroundSize: '100% 100%',
    backgroundOrigin: 'content-box',
    backgroundRepeat: 'no-repeat',
  });
}
