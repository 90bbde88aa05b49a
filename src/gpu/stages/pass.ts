// The compute pass that a batch's stages are dispatched in, with what they all need to know.
import type { Batch } from '../batch.js';
import type { Bindings, Reads } from '../bindings.js';
import { ENCODINGS, MAX_GROUPS, MAX_LOOPING_THREADS, SIZES, WORKGROUP } from '../layout.js';
import type { Overrides, Variant } from '../pipelines/variants.js';
import type { Profiler } from '../profiler.js';
import type { TimedStage } from '../stats.js';

/** What decides the variants, apart from the batch. */
export interface Switches {
  readonly encoding: number;
  readonly showsTiles: boolean;
  /** The shaders count their work, for the benchmark. */
  readonly counts: boolean;
}

/** Long dispatches wrap into a second dimension. */
export function dispatchGroups(pass: GPUComputePassEncoder, groups: number): void {
  const rows = Math.ceil(groups / MAX_GROUPS);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

export class StagePass {
  dispatches = 0;
  private pass: GPUComputePassEncoder | undefined;

  constructor(
    private readonly encoder: GPUCommandEncoder,
    readonly batch: Batch,
    private readonly bindings: Bindings,
    readonly switches: Switches,
    private readonly profiler: Profiler | undefined,
  ) {}

  /** The features for the stages that write pixels. */
  get outputs(): Overrides {
    const { encoding } = this.switches;
    return { WRITES_STRAIGHT: encoding === ENCODINGS.STRAIGHT, WRITES_WIDE: encoding === ENCODINGS.WIDE };
  }

  /** The features for the stages that read paints. */
  get paints(): Overrides {
    const { GRADIENTS, IMAGES, FILTERS } = this.batch.features;
    return { GRADIENTS, IMAGES, FILTERS };
  }

  /** The threads for a list of pixels. The host's bound on the pieces is many times the pixels that need solving. */
  get solvers(): number {
    return Math.min(Math.ceil(this.batch.pieceCount / 16), MAX_LOOPING_THREADS);
  }

  /** Sets up one dispatch. */
  begin(timedAs: TimedStage, variant: Variant, reads?: Reads): GPUComputePassEncoder {
    const { profiler, bindings } = this;
    // Timestamps exist only at the ends of passes.
    if (profiler) this.end();
    this.pass ??= this.encoder.beginComputePass({ label: 'pochoir', ...profiler?.time(timedAs) });
    this.pass.setPipeline(bindings.pipelines.get(variant));
    this.pass.setBindGroup(0, bindings.group(variant.stage, reads));
    this.dispatches++;
    return this.pass;
  }

  run(timedAs: TimedStage, variant: Variant, threads: number, reads?: Reads): void {
    // Dispatches of size zero have crashed Metal.
    if (threads > 0) dispatchGroups(this.begin(timedAs, variant, reads), Math.ceil(threads / WORKGROUP));
  }

  /** A dispatch whose size an earlier stage has written. */
  runAsSized(timedAs: TimedStage, variant: Variant, size: keyof typeof SIZES.at, reads?: Reads): void {
    this.begin(timedAs, variant, reads).dispatchWorkgroupsIndirect(this.bindings.given.sizes, 4 * SIZES.at[size]);
  }

  end(): void {
    this.pass?.end();
    this.pass = undefined;
  }
}
