// Compiles variants so that no frame waits for one that it could do without, and notices those that fail.
import { watched } from '../error-scopes.js';
import { computeDescriptor, createProgram, type Program, renderDescriptor } from './programs.js';
import { familyOf, featuresOf, type Stage, type Variant } from './variants.js';

/** A shader that breaks a rule is invalid. One that only the driver cannot compile gives an internal error. */
const COMPILE_ERRORS = ['validation', 'internal', 'out-of-memory'] as const;

/** By their names in the shaders. A stage takes those that it declares. */
export type Resources = Readonly<Record<string, GPUBindingResource>>;

type Pipeline = GPUComputePipeline | GPURenderPipeline;

/** A shader that the device would not compile. */
export class PipelineError extends Error {
  constructor(stage: Stage, reason: string) {
    super(`The GPU could not compile the ${stage.name} shader. ${reason}`);
  }
}

/** Settles when it is known whether some pipelines work. */
export type Verdict = Promise<PipelineError | undefined>;

interface Compiled {
  readonly variant: Variant;
  readonly features: readonly string[];
  readonly pipeline: Pipeline;
  /** Undefined once the pipeline is known to work. */
  verdict: Verdict | undefined;
}

const keyOf = (variant: Variant): string => `${familyOf(variant)}: ${featuresOf(variant)}`;

/** One device's pipelines. */
export class Pipelines {
  private readonly programs = new Map<Stage, Program>();
  /** Each list holds variants that differ only in their features, those with the fewest first. */
  private readonly families = new Map<string, Compiled[]>();
  /** What has been asked for in the background. One that fails stays here, so that it is not tried on every frame. */
  private readonly requested = new Map<string, Verdict>();
  private doubts = new Set<Verdict>();
  private readonly reported = new Set<Stage>();

  private onError: ((error: PipelineError) => void) | undefined;

  constructor(readonly device: GPUDevice) {}

  /** From now on, `onError` hears of each stage's first failure, whether or not a frame is lost by it. */
  reportTo(onError: (error: PipelineError) => void): void {
    this.onError = onError;
  }

  /** All that has been compiled, so that another device can be given the same. */
  get variants(): Variant[] {
    return [...this.families.values()].flat().map(({ variant }) => variant);
  }

  /** Compiles variants off the main thread. It rejects with the first failure, once all have ended. */
  async compile(variants: readonly Variant[]): Promise<void> {
    const errors = await Promise.all(variants.map((variant) => this.request(variant)));
    // A caller who asks again means it.
    for (const [i, variant] of variants.entries()) if (errors[i]) this.requested.delete(keyOf(variant));
    const error = errors.find(Boolean);
    if (error) throw error;
  }

  /** Makes sure, at once, that no later frame has to wait for these variants. */
  require(variants: readonly Variant[]): void {
    for (const variant of variants) if (!this.find(variant)) this.compileNow(variant);
  }

  /**
   * A pipeline for a frame that is being recorded. One with more features stands in while the exact one compiles in the
   * background. Only if there is none does the frame wait.
   */
  get<T extends Pipeline>(variant: Variant): T {
    const compiled = this.find(variant) ?? this.compileNow(variant);
    if (variant.features && compiled.features.length > featuresOf(variant).length) this.request(variant);
    if (compiled.verdict) this.doubts.add(compiled.verdict);
    return compiled.pipeline as T;
  }

  /** The verdict on the pipelines that `get` has given since the last call. Undefined if all are known to work. */
  takeVerdict(): Verdict | undefined {
    const { doubts } = this;
    if (doubts.size === 0) return undefined;
    this.doubts = new Set();
    return Promise.all(doubts).then((errors) => errors.find(Boolean));
  }

  /** Settles when nothing more is being compiled in the background. */
  async settled(): Promise<void> {
    await Promise.all(this.requested.values());
  }

  bindGroup(stage: Stage, resources: Resources): GPUBindGroup {
    const { bindings, bindGroupLayout } = this.program(stage);
    const entries = bindings.map(({ name, binding }) => ({ binding, resource: resources[name] }));
    return this.device.createBindGroup({ layout: bindGroupLayout, entries });
  }

  private find(variant: Variant): Compiled | undefined {
    const wanted = featuresOf(variant);
    return this.families
      .get(familyOf(variant))
      ?.find(({ features }) => wanted.every((name) => features.includes(name)));
  }

  private program(stage: Stage): Program {
    const program = this.programs.get(stage) ?? createProgram(this.device, stage);
    this.programs.set(stage, program);
    return program;
  }

  private compileNow(variant: Variant): Compiled {
    const { device } = this;
    const [pipeline, error] = watched(device, COMPILE_ERRORS, () => {
      const program = this.program(variant.stage);
      return variant.pass
        ? device.createRenderPipeline(renderDescriptor(program, variant))
        : device.createComputePipeline(computeDescriptor(program, variant));
    });
    const compiled = this.add(variant, pipeline);
    compiled.verdict = error.then((found) => {
      compiled.verdict = undefined;
      if (!found) return undefined;
      // The next frame that needs it tries again.
      const family = this.families.get(familyOf(variant)) as Compiled[];
      family.splice(family.indexOf(compiled), 1);
      return this.fail(variant, found.message);
    });
    return compiled;
  }

  private request(variant: Variant): Verdict {
    const key = keyOf(variant);
    const verdict = this.requested.get(key) ?? this.compileLater(variant);
    this.requested.set(key, verdict);
    return verdict;
  }

  private async compileLater(variant: Variant): Verdict {
    const { device } = this;
    const known = this.find(variant);
    if (known?.features.length === featuresOf(variant).length) return known.verdict;
    const [program, moduleError] = watched(device, COMPILE_ERRORS, () => this.program(variant.stage));
    try {
      const pipeline = await (variant.pass
        ? device.createRenderPipelineAsync(renderDescriptor(program, variant))
        : device.createComputePipelineAsync(computeDescriptor(program, variant)));
      this.add(variant, pipeline);
      return undefined;
    } catch (error) {
      // The module's own error says more than that the module is invalid.
      return this.fail(variant, ((await moduleError) ?? (error as Error)).message);
    }
  }

  private add(variant: Variant, pipeline: Pipeline): Compiled {
    const compiled: Compiled = { variant, features: featuresOf(variant), pipeline, verdict: undefined };
    const family = [...(this.families.get(familyOf(variant)) ?? []), compiled];
    this.families.set(
      familyOf(variant),
      family.sort((a, b) => a.features.length - b.features.length),
    );
    return compiled;
  }

  private fail({ stage }: Variant, reason: string): PipelineError {
    const error = new PipelineError(stage, reason);
    // The module may be what failed. Layouts with the same entries are interchangeable, so bind groups stay valid.
    this.programs.delete(stage);
    if (this.onError && !this.reported.has(stage)) {
      this.reported.add(stage);
      this.onError(error);
    }
    return error;
  }
}
