import { BEGIN, CRISP, END, END_MASK, END_SHARE, EVEN_ODD, MODE_SHIFT, OP_BITS, SHADED, SHARE } from '../frame/ops.js';
import type { Plan } from '../frame/plan.js';
import { CRISP_THRESHOLD } from '../frame/rounding.js';
import { IMAGE, type Shading, shadingOf } from '../frame/shading.js';
import { BLEND_MODES, MASK_TYPES } from '../scene/group.js';
import { blend, maskValue } from './blend.js';
import { shade } from './paint.js';
import { addDraw, type Rasterizer, type SpanSink } from './rasterizer.js';
import { Surface } from './surface.js';

interface Layer {
  readonly surface: Surface;
  /** The draw that began it, which has its box and its clip. */
  readonly begin: number;
}

interface SeamlessRun {
  readonly surface: Surface;
  /** How much of each pixel the shapes so far have claimed. */
  readonly taken: Float32Array;
}

function rounded(sink: SpanSink): SpanSink {
  return {
    span(y: number, left: number, right: number, coverage: number): void {
      if (coverage >= CRISP_THRESHOLD) sink.span(y, left, right, 1);
    },
  };
}

/** Carries out a plan's draws on a surface: the CPU's cover stage. */
export class Compositor {
  private readonly layers: Layer[] = [];
  private run: SeamlessRun | undefined;
  private readonly color = new Float64Array(4);
  private readonly source = new Float64Array(4);
  private readonly backdrop = new Float64Array(4);

  constructor(
    private readonly plan: Plan,
    private readonly rasterizer: Rasterizer,
    private surface: Surface,
  ) {}

  drawAll(): void {
    const { plan, color } = this;
    const { commands, colors } = plan.list;
    for (let draw = 0; draw < plan.count; draw++) {
      const item = plan.items[draw];
      const command = commands[item];
      const op = command & OP_BITS;
      for (let channel = 0; channel < 4; channel++)
        color[channel] = ((colors[2 * item + (channel >> 1)] >>> (16 * (channel & 1))) & 0xffff) / 0xffff;
      if (op === BEGIN) this.beginLayer(draw);
      else if (op === END || op === END_MASK) this.endLayer(command);
      else if (op === END_SHARE) this.endRun(draw);
      else if (op === SHARE) this.share(draw, command);
      else this.fill(draw, command);
    }
  }

  /** Gives a draw's coverage to `sink`: its outline's, or else its whole box. */
  private cover(draw: number, command: number, sink: SpanSink): void {
    const { boxes, meshes } = this.plan;
    if (meshes[draw]) {
      addDraw(this.rasterizer, this.plan, draw);
      this.rasterizer.sweep(
        (command & EVEN_ODD) !== 0,
        boxes[4 * draw],
        boxes[4 * draw + 1],
        command & CRISP ? rounded(sink) : sink,
      );
    } else
      for (let y = boxes[4 * draw + 1]; y < boxes[4 * draw + 3]; y++)
        sink.span(y, boxes[4 * draw], boxes[4 * draw + 2], 1);
  }

  private coverPixels(draw: number, command: number, visit: (x: number, y: number, coverage: number) => void): void {
    this.cover(draw, command, {
      span(y: number, left: number, right: number, coverage: number): void {
        for (let x = left; x < right; x++) visit(x, y, coverage);
      },
    });
  }

  private surfaceFor(draw: number): Surface {
    const [left, top, right, bottom] = this.plan.boxes.subarray(4 * draw, 4 * draw + 4);
    const size = (right - left) * (bottom - top);
    return new Surface(left, top, right - left, bottom - top, new Int32Array(size), new Float32Array(4 * size));
  }

  private shadingOf(draw: number): Shading | undefined {
    const shading = shadingOf(this.plan, this.plan.items[draw]);
    if (shading?.kind === IMAGE && !shading.bitmap.texels)
      throw new TypeError('An image paint made from a GPUTexture cannot be drawn on the CPU');
    return shading;
  }

  private fill(draw: number, command: number): void {
    const { surface, color, source } = this;
    if (!(command & SHADED)) {
      surface.setBrush(color);
      this.cover(draw, command, surface);
      return;
    }
    const shading = this.shadingOf(draw);
    if (!shading) return;
    this.coverPixels(draw, command, (x, y, coverage) => {
      shade(shading, x, y, source);
      surface.mix(surface.indexOf(x, y), source, coverage * color[3], 1 - coverage * color[3] * source[3]);
    });
  }

  private share(draw: number, command: number): void {
    const { plan, color, source, backdrop } = this;
    if (!this.run) {
      let end = draw;
      while ((plan.list.commands[plan.items[end]] & OP_BITS) !== END_SHARE) end++;
      const surface = this.surfaceFor(end);
      this.run = { surface, taken: new Float32Array(surface.words.length) };
    }
    const { surface, taken } = this.run;
    const shading = command & SHADED ? this.shadingOf(draw) : undefined;
    const opacity = shading ? color[3] : command & SHADED ? 0 : 1;
    this.coverPixels(draw, command, (x, y, coverage) => {
      const index = surface.indexOf(x, y);
      // All that fits in the free part of the pixel shows, and the rest as far as the shapes above let it through.
      let share = Math.min(coverage, 1 - taken[index]);
      if (share < coverage)
        share += (coverage - share) * Math.max(1 - surface.read(index, backdrop)[3] / taken[index], 0);
      taken[index] = Math.min(taken[index] + coverage, 1);
      if (shading) shade(shading, x, y, source);
      surface.mix(index, shading ? source : color, share * opacity, 1);
    });
  }

  private endRun(draw: number): void {
    if (this.run) this.blendLayer(this.run.surface, draw, END);
    this.run = undefined;
  }

  private beginLayer(draw: number): void {
    this.layers.push({ surface: this.surface, begin: draw });
    this.surface = this.surfaceFor(draw);
  }

  private endLayer(command: number): void {
    const layer = this.surface;
    const { surface, begin } = this.layers.pop() as Layer;
    this.surface = surface;
    if ((command & OP_BITS) === END) {
      this.blendLayer(layer, begin, command);
      return;
    }
    const type = MASK_TYPES[command >> MODE_SHIFT];
    this.coverPixels(begin, command, (x, y) => {
      const index = surface.indexOf(x, y);
      if (!surface.isClear(index))
        surface.mix(index, this.source, 0, maskValue(type, layer.read(layer.indexOf(x, y), this.source)));
    });
  }

  private blendLayer(layer: Surface, draw: number, command: number): void {
    const { surface, color, source, backdrop } = this;
    const mode = BLEND_MODES[command >> MODE_SHIFT];
    this.coverPixels(draw, command, (x, y, coverage) => {
      const from = layer.indexOf(x, y);
      if (layer.isClear(from)) return;
      const index = surface.indexOf(x, y);
      layer.read(from, source);
      if (mode !== 'normal') blend(mode, source, surface.read(index, backdrop));
      surface.mix(index, source, coverage * color[3], 1 - coverage * color[3] * source[3]);
    });
  }
}
