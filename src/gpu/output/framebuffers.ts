// The finished pixels of each target, which are kept so that the next frame redraws only what has changed.
import type { Shift } from '../../base/space.js';
import { TILE } from '../../base/tiles.js';
import { History, type Look } from '../../plan/history.js';
import type { Pane } from '../../plan/panes.js';
import { ENCODINGS } from '../layout.js';
import type { Buffers } from '../memory/buffers.js';
import { aligned, COPY_DST, COPY_SRC, STORAGE } from '../memory/flags.js';

const MAX_FRAMEBUFFERS = 4;

export const FRAMEBUFFER_USAGE = STORAGE | COPY_SRC | COPY_DST;

/** The pixels in a row of a pane's picture: enough that it can be copied to a texture. */
export function strideOf({ width }: Pane): number {
  return aligned(4 * width) / 4;
}

export function bytesPerPixel(encoding: number): number {
  return encoding === ENCODINGS.WIDE ? 8 : 4;
}

export function framebufferBytes(pane: Pane, encoding: number): number {
  return bytesPerPixel(encoding) * strideOf(pane) * TILE * Math.ceil(pane.height / TILE);
}

/** The finished pixels of a frame. They are kept apart from the target, which the caller may draw on. */
export class Framebuffer {
  readonly history = new History();
  target: WeakRef<object> | undefined;
  imageBias = 0;

  constructor(public buffer: GPUBuffer) {}
}

/** The pictures of the latest few frames that differ in their scene, view or target. */
export class Framebuffers {
  /** The one used last comes first. */
  private kept: Framebuffer[] = [];
  /** A buffer cannot be copied to itself, so a picture that moves changes places with this one. */
  private spare: GPUBuffer | undefined;

  constructor(
    private readonly buffers: Buffers,
    /** The most bytes of all together. */
    readonly limit: number,
  ) {}

  /** One that has this look, or else the target's own if moving it gives the look and there is room for that. */
  find(look: Look, target: object | undefined): Framebuffer | undefined {
    const isStill = (shift: Shift | undefined): boolean => shift?.x === 0 && shift.y === 0;
    const hasRoom = ({ size }: GPUBuffer): boolean => this.bytes + size <= this.limit;
    return (
      this.kept.find(({ history }) => isStill(history.shiftTo(look))) ??
      this.kept.find(
        (known) => target && known.target?.deref() === target && hasRoom(known.buffer) && known.history.shiftTo(look),
      )
    );
  }

  forget(): void {
    for (const { history } of this.kept) history.forget();
  }

  /**
   * Moves a picture by whole pixels. Its rows lie one after another, so that is one copy. The pixels that wrap round from
   * one row to the next land in the strips that have come into view, which are drawn anyway.
   */
  shift(framebuffer: Framebuffer, { x, y }: Shift, pane: Pane, encoding: number, encoder: GPUCommandEncoder): void {
    const from = framebuffer.buffer;
    if (this.spare?.size !== from.size) {
      this.dropSpare();
      this.spare = this.buffers.create('framebuffer', from.size, FRAMEBUFFER_USAGE);
    }
    const offset = bytesPerPixel(encoding) * (y * strideOf(pane) + x);
    const bytes = framebufferBytes(pane, encoding) - Math.abs(offset);
    encoder.copyBufferToBuffer(from, Math.max(-offset, 0), this.spare, Math.max(offset, 0), bytes);
    [framebuffer.buffer, this.spare] = [this.spare, from];
  }

  private dropSpare(): void {
    this.buffers.release(this.spare);
    this.spare = undefined;
  }

  private get bytes(): number {
    return this.kept.reduce((sum, { buffer }) => sum + buffer.size, 0);
  }

  /** Hands out a picture to draw in: `found`, or else the target's last, a new one, or the one unused for longest. */
  take(found: Framebuffer | undefined, target: object, bytes: number): Framebuffer {
    const { kept, buffers } = this;
    let framebuffer = found ?? kept.find((known) => known.target?.deref() === target);
    const isFull = (): boolean => kept.length >= MAX_FRAMEBUFFERS || this.bytes + bytes > this.limit;
    if (!framebuffer && isFull()) framebuffer = kept[kept.length - 1];
    if (framebuffer) kept.splice(kept.indexOf(framebuffer), 1);
    if (!framebuffer || framebuffer.buffer.size < bytes || framebuffer.buffer.size > 2 * bytes) {
      buffers.release(framebuffer?.buffer);
      this.dropSpare();
      while (kept.length > 0 && isFull()) buffers.release(kept.pop()?.buffer);
      framebuffer = new Framebuffer(buffers.create('framebuffer', bytes, FRAMEBUFFER_USAGE));
    }
    kept.unshift(framebuffer);
    framebuffer.history.forget();
    if (framebuffer.target?.deref() !== target) framebuffer.target = new WeakRef(target);
    return framebuffer;
  }
}
