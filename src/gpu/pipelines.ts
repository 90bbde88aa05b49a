import { type ComputeStage, STAGES, type Stage } from './shaders.js';
import { layoutWgsl } from './wgsl-layout.js';

const [VERTEX, FRAGMENT, COMPUTE] = [1, 2, 4];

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
