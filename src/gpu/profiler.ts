// Reads timestamps and counters back, for the `timing` option.
import { COUNTERS } from './layout.js';
import type { Buffers } from './memory/buffers.js';
import { COPY_DST, COPY_SRC, MAP_READ, QUERY_RESOLVE } from './memory/flags.js';
import type { TimedStage } from './stats.js';

/** What the GPU counted in one frame. */
export type Counts = Record<keyof typeof COUNTERS.at, number>;

/** In the order in which the stages run. */
const NO_TIMES: Readonly<Record<TimedStage, number>> = {
  ...{ place: 0, bin: 0, expand: 0, mark: 0, clear: 0, stencil: 0, resolve: 0, list: 0 },
  ...{ conflicts: 0, seams: 0, untangle: 0, crowded: 0, apply: 0, cover: 0, present: 0 },
};
/** Later batches of a frame go unmeasured, and the frame is then not reported. */
const MAX_BATCHES = 75;
/** Mark and untangle may each run twice, stencil three times, and the stages that count as crowded eight times. */
const MAX_QUERIES = 2 * (Object.keys(NO_TIMES).length + 11) * MAX_BATCHES;
const COUNTER_BYTES = 4 * COUNTERS.words;

/** Measures frames without waiting for them. While one reading is on its way, further frames go unmeasured. */
export class Profiler {
  times: Record<TimedStage, number> | undefined;
  counts: Counts | undefined;
  /** Settles when the latest reading has arrived. */
  reading: Promise<void> = Promise.resolve();
  private readonly queries: GPUQuerySet | undefined;
  private readonly resolved: GPUBuffer;
  private readonly readable: GPUBuffer;
  private stages: TimedStage[] = [];
  private batches = 0;
  private state: 'idle' | 'measuring' | 'reading' = 'idle';

  constructor(
    private readonly device: GPUDevice,
    buffers: Buffers,
  ) {
    if (device.features.has('timestamp-query'))
      this.queries = device.createQuerySet({ type: 'timestamp', count: MAX_QUERIES });
    this.resolved = buffers.create('timestamps', 8 * MAX_QUERIES, QUERY_RESOLVE | COPY_SRC);
    this.readable = buffers.create('profile', 8 * MAX_QUERIES + COUNTER_BYTES * MAX_BATCHES, MAP_READ | COPY_DST);
  }

  begin(batchCount: number): void {
    if (this.state === 'reading' || batchCount > MAX_BATCHES) return;
    this.state = 'measuring';
    this.stages = [];
    this.batches = 0;
  }

  /** To be spread into the descriptor of the stage's pass. */
  time(stage: TimedStage): { timestampWrites?: GPUComputePassTimestampWrites } {
    if (this.state !== 'measuring' || !this.queries) return {};
    const end = 2 * this.stages.push(stage) - 1;
    return {
      timestampWrites: { querySet: this.queries, beginningOfPassWriteIndex: end - 1, endOfPassWriteIndex: end },
    };
  }

  keepCounters(encoder: GPUCommandEncoder, buffer: GPUBuffer, offset: number): void {
    if (this.state !== 'measuring') return;
    encoder.copyBufferToBuffer(
      buffer,
      offset,
      this.readable,
      8 * MAX_QUERIES + COUNTER_BYTES * this.batches++,
      COUNTER_BYTES,
    );
  }

  end(): void {
    if (this.state !== 'measuring') return;
    this.state = 'reading';
    if (this.queries && this.stages.length > 0) {
      const encoder = this.device.createCommandEncoder();
      encoder.resolveQuerySet(this.queries, 0, 2 * this.stages.length, this.resolved, 0);
      encoder.copyBufferToBuffer(this.resolved, 0, this.readable, 0, 16 * this.stages.length);
      this.device.queue.submit([encoder.finish()]);
    }
    // The map fails only when the device or the renderer is gone, and the reading with it.
    this.reading = this.readable.mapAsync(MAP_READ).then(
      () => this.read(),
      () => {},
    );
  }

  destroy(): void {
    this.queries?.destroy();
  }

  private read(): void {
    if (this.readable.mapState !== 'mapped') return;
    const bytes = this.readable.getMappedRange();
    if (this.queries) {
      const ticks = new BigInt64Array(bytes);
      const times = { ...NO_TIMES };
      this.stages.forEach((stage, i) => {
        times[stage] += Math.max(Number(ticks[2 * i + 1] - ticks[2 * i]), 0) / 1e6;
      });
      this.times = times;
    }
    const counters = new Uint32Array(bytes, 8 * MAX_QUERIES, COUNTERS.words * this.batches);
    const total = (name: string, word: number): number =>
      counters
        .filter((_, i) => i % COUNTERS.words === word)
        .reduce((a, b) => (name.startsWith('longest') ? Math.max(a, b) : a + b), 0);
    this.counts = Object.fromEntries(
      Object.entries(COUNTERS.at).map(([name, word]) => [name, total(name, word)]),
    ) as Counts;
    this.readable.unmap();
    this.state = 'idle';
  }
}
