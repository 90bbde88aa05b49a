import angle from '../../shaders/angle.wgsl?raw';
import batch from '../../shaders/batch.wgsl?raw';
import bin from '../../shaders/bin.wgsl?raw';
import blend from '../../shaders/blend.wgsl?raw';
import chunks from '../../shaders/chunks.wgsl?raw';
import clear from '../../shaders/clear.wgsl?raw';
import color from '../../shaders/color.wgsl?raw';
import common from '../../shaders/common.wgsl?raw';
import cover from '../../shaders/cover.wgsl?raw';
import expand from '../../shaders/expand.wgsl?raw';
import filter from '../../shaders/filter.wgsl?raw';
import filtered from '../../shaders/filtered.wgsl?raw';
import kernel from '../../shaders/kernel.wgsl?raw';
import list from '../../shaders/list.wgsl?raw';
import mark from '../../shaders/mark.wgsl?raw';
import paint from '../../shaders/paint.wgsl?raw';
import picture from '../../shaders/picture.wgsl?raw';
import apply from '../../shaders/pixels/apply.wgsl?raw';
import conflicts from '../../shaders/pixels/conflicts.wgsl?raw';
import crowded from '../../shaders/pixels/crowded.wgsl?raw';
import four from '../../shaders/pixels/four.wgsl?raw';
import seams from '../../shaders/pixels/seams.wgsl?raw';
import slabs from '../../shaders/pixels/slabs.wgsl?raw';
import solve from '../../shaders/pixels/solve.wgsl?raw';
import untangle from '../../shaders/pixels/untangle.wgsl?raw';
import worklist from '../../shaders/pixels/worklist.wgsl?raw';
import place from '../../shaders/place.wgsl?raw';
import present from '../../shaders/present.wgsl?raw';
import resample from '../../shaders/resample.wgsl?raw';
import resolve from '../../shaders/resolve.wgsl?raw';
import stencil from '../../shaders/stencil.wgsl?raw';
import strip from '../../shaders/strip.wgsl?raw';
import whole from '../../shaders/whole.wgsl?raw';
import { layoutWgsl } from './layout.js';

const [VERTEX, FRAGMENT, COMPUTE] = [1, 2, 4];

/** Each stage's source files. */
const STAGES = {
  place: [batch, common, place],
  bin: [batch, common, bin],
  expand: [batch, common, angle, expand],
  mark: [batch, common, chunks, kernel, mark],
  clear: [clear],
  stencil: [batch, common, chunks, kernel, whole, stencil],
  resolve: [batch, common, resolve],
  list: [batch, common, color, picture, list],
  conflicts: [worklist, conflicts],
  seams: [worklist, solve, whole, four, seams],
  crowded: [batch, color, picture, angle, filtered, paint, worklist, solve, slabs, crowded],
  untangle: [worklist, solve, whole, four, untangle],
  apply: [worklist, apply],
  cover: [batch, color, picture, strip, blend, angle, filtered, paint, cover],
  present: [color, picture, present],
  filter: [color, picture, blend, filtered, filter],
  resample: [color, resample],
};

export type Stage = keyof typeof STAGES;
export type ComputeStage = Exclude<Stage, 'present'>;
/** By their names in the shaders. A stage takes those that it declares. */
export type Resources = Readonly<Record<string, GPUBindingResource>>;

/** The WGSL of every stage. */
export function shaderSources(): [Stage, string][] {
  return (Object.keys(STAGES) as Stage[]).map((stage) => [stage, sourceOf(stage)]);
}

function sourceOf(stage: Stage): string {
  return layoutWgsl() + STAGES[stage].join('\n');
}

/** From a binding's address space, or else its type. */
function kindOf(space: string | undefined, type: string): Partial<GPUBindGroupLayoutEntry> {
  if (space)
    return { buffer: { type: space === 'storage' ? 'read-only-storage' : space === 'uniform' ? space : 'storage' } };
  if (type === 'sampler') return { sampler: {} };
  return type === 'texture_2d' ? { texture: {} } : { storageTexture: { format: 'rgba8unorm' } };
}

/** Values for a shader's `override` declarations. Leaving one out is the same as 0. */
export type Overrides = Record<string, number | boolean>;

/** The render pass that a picture is drawn in. */
export interface PassFormat {
  readonly format: GPUTextureFormat;
  readonly depthStencilFormat?: GPUTextureFormat;
  readonly sampleCount?: number;
}

interface Program {
  readonly module: GPUShaderModule;
  readonly bindings: readonly { readonly name: string; readonly binding: number }[];
  readonly bindGroupLayout: GPUBindGroupLayout;
  readonly layout: GPUPipelineLayout;
}

function toConstants(overrides: Overrides): Record<string, number> {
  return Object.fromEntries(
    Object.entries(overrides).flatMap(([name, value]) => (value ? [[name, Number(value)]] : [])),
  );
}

function keyOf(name: string, overrides: Overrides): string {
  let key = name;
  for (const override in overrides) if (overrides[override]) key += ` ${override}=${overrides[override]}`;
  return key;
}

/** One device's shaders, each variant compiled on first use. */
export class Pipelines {
  private readonly programs = new Map<Stage, Program>();
  private readonly variants = new Map<string, GPUComputePipeline | GPURenderPipeline>();

  constructor(readonly device: GPUDevice) {}

  /** Compiles what plain fills need, off the main thread. */
  async warmUp(encoding: number): Promise<void> {
    const stages = ['place', 'bin', 'mark', 'clear', 'stencil', 'resolve', 'list', 'cover'] as const;
    await Promise.all(
      stages.map(async (stage) => {
        const overrides = { ENCODING: stage === 'list' || stage === 'cover' ? encoding : 0 };
        const pipeline = await this.device.createComputePipelineAsync(this.computeDescriptor(stage, overrides));
        this.variants.set(keyOf(stage, overrides), pipeline);
      }),
    );
  }

  compute(stage: ComputeStage, overrides: Overrides = {}): GPUComputePipeline {
    return this.variant(keyOf(stage, overrides), () =>
      this.device.createComputePipeline(this.computeDescriptor(stage, overrides)),
    );
  }

  present(
    { format, depthStencilFormat, sampleCount = 1 }: PassFormat,
    blends: boolean,
    overrides: Overrides,
  ): GPURenderPipeline {
    return this.variant(keyOf(`${format} ${depthStencilFormat} ${sampleCount} ${blends}`, overrides), () => {
      const constants = toConstants(overrides);
      const { module, layout } = this.program('present');
      const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
      return this.device.createRenderPipeline({
        label: 'pochoir present',
        layout,
        vertex: { module },
        fragment: {
          module,
          constants,
          targets: [blends ? { format, blend: { color: over, alpha: over } } : { format }],
        },
        primitive: { topology: 'triangle-strip' },
        multisample: { count: sampleCount },
        ...(depthStencilFormat && {
          depthStencil: {
            format: depthStencilFormat,
            depthWriteEnabled: false,
            depthCompare: 'always',
            stencilWriteMask: 0,
          },
        }),
      });
    });
  }

  bindGroup(stage: Stage, resources: Resources): GPUBindGroup {
    const { bindings, bindGroupLayout } = this.program(stage);
    const entries = bindings.map(({ name, binding }) => ({ binding, resource: resources[name] }));
    return this.device.createBindGroup({ layout: bindGroupLayout, entries });
  }

  private variant<T extends GPUComputePipeline | GPURenderPipeline>(key: string, create: () => T): T {
    if (!this.variants.has(key)) this.variants.set(key, create());
    return this.variants.get(key) as T;
  }

  private computeDescriptor(stage: ComputeStage, overrides: Overrides): GPUComputePipelineDescriptor {
    const { module, layout } = this.program(stage);
    return { label: `pochoir ${stage}`, layout, compute: { module, constants: toConstants(overrides) } };
  }

  private program(stage: Stage): Program {
    let program = this.programs.get(stage);
    if (!program) {
      const { device } = this;
      const code = sourceOf(stage);
      // An automatic layout would leave out what an override switches off, and could not be shared between variants.
      const bindings = [...code.matchAll(/@binding\((\d+)\) var(?:<(.*?)>)? (\w+): (\w+)/g)].map(
        ([, binding, space, name, type]) => ({
          name,
          binding: Number(binding),
          visibility: stage !== 'present' ? COMPUTE : space === 'uniform' ? VERTEX | FRAGMENT : FRAGMENT,
          ...kindOf(space, type),
        }),
      );
      const bindGroupLayout = device.createBindGroupLayout({ entries: bindings });
      program = {
        module: device.createShaderModule({ label: `pochoir ${stage}`, code }),
        bindings,
        bindGroupLayout,
        layout: device.createPipelineLayout({ bindGroupLayouts: [bindGroupLayout] }),
      };
      this.programs.set(stage, program);
    }
    return program;
  }
}
