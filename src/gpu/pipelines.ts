import bin from '../../shaders/bin.wgsl?raw';
import blend from '../../shaders/blend.wgsl?raw';
import chunks from '../../shaders/chunks.wgsl?raw';
import clear from '../../shaders/clear.wgsl?raw';
import color from '../../shaders/color.wgsl?raw';
import common from '../../shaders/common.wgsl?raw';
import cover from '../../shaders/cover.wgsl?raw';
import kernel from '../../shaders/kernel.wgsl?raw';
import list from '../../shaders/list.wgsl?raw';
import mark from '../../shaders/mark.wgsl?raw';
import mipmap from '../../shaders/mipmap.wgsl?raw';
import paint from '../../shaders/paint.wgsl?raw';
import picture from '../../shaders/picture.wgsl?raw';
import place from '../../shaders/place.wgsl?raw';
import present from '../../shaders/present.wgsl?raw';
import resolve from '../../shaders/resolve.wgsl?raw';
import stencil from '../../shaders/stencil.wgsl?raw';
import strip from '../../shaders/strip.wgsl?raw';
import { layoutWgsl } from './layout.js';

const UNIFORM = { buffer: { type: 'uniform' } } as const;
const READ = { buffer: { type: 'read-only-storage' } } as const;
const WRITE = { buffer: { type: 'storage' } } as const;
const SAMPLED = { texture: { sampleType: 'unfilterable-float' } } as const;
const [VERTEX, FRAGMENT, COMPUTE] = [1, 2, 4];

/** Each stage's source files, and its bindings in order. */
const STAGES = {
  place: {
    sources: [common, place],
    bindings: { batch: UNIFORM, draws: WRITE, spans: READ, members: READ, masks: WRITE },
  },
  bin: { sources: [common, bin], bindings: { batch: UNIFORM, draws: WRITE, masks: WRITE, bins: WRITE } },
  mark: {
    sources: [common, chunks, kernel, mark],
    bindings: { batch: UNIFORM, draws: WRITE, chunks: READ, points: READ, tiles: WRITE },
  },
  clear: { sources: [clear], bindings: { tiles: WRITE, cells: WRITE } },
  stencil: {
    sources: [common, chunks, kernel, stencil],
    bindings: { batch: UNIFORM, draws: WRITE, chunks: READ, points: READ, tiles: WRITE, cells: WRITE },
  },
  resolve: { sources: [common, resolve], bindings: { batch: UNIFORM, draws: WRITE, tiles: WRITE, cells: WRITE } },
  list: {
    sources: [common, color, picture, list],
    bindings: {
      batch: UNIFORM,
      draws: WRITE,
      tiles: WRITE,
      bins: WRITE,
      masks: WRITE,
      entries: WRITE,
      queue: WRITE,
      coverSize: WRITE,
      picture: WRITE,
    },
  },
  cover: {
    sources: [color, picture, strip, blend, paint, cover],
    bindings: {
      batch: UNIFORM,
      queue: WRITE,
      entries: WRITE,
      cells: WRITE,
      planes: WRITE,
      picture: WRITE,
      shadings: READ,
      stops: READ,
      texels: READ,
    },
  },
  present: { sources: [color, picture, present], bindings: { batch: UNIFORM, picture: READ, under: READ } },
  mipmap: { sources: [color, mipmap], bindings: { level: UNIFORM, source: SAMPLED, texels: WRITE } },
} as const;

export type Stage = keyof typeof STAGES;
export type ComputeStage = Exclude<Stage, 'present'>;
export type Resources<S extends Stage> = S extends Stage
  ? Record<keyof (typeof STAGES)[S]['bindings'], GPUBindingResource>
  : never;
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

  constructor(private readonly device: GPUDevice) {}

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

  bindGroup<S extends Stage>(stage: S, resources: Resources<S>): GPUBindGroup {
    const entries = Object.keys(STAGES[stage].bindings).map((name, binding) => ({
      binding,
      resource: (resources as Record<string, GPUBindingResource>)[name],
    }));
    return this.device.createBindGroup({ layout: this.program(stage).bindGroupLayout, entries });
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
      const { sources, bindings } = STAGES[stage];
      const entries = Object.values(bindings).map((kind, binding) => ({
        binding,
        visibility: stage !== 'present' ? COMPUTE : kind === UNIFORM ? VERTEX | FRAGMENT : FRAGMENT,
        ...kind,
      }));
      const bindGroupLayout = device.createBindGroupLayout({ entries });
      program = {
        module: device.createShaderModule({ label: `pochoir ${stage}`, code: [layoutWgsl(), ...sources].join('\n') }),
        bindGroupLayout,
        layout: device.createPipelineLayout({ bindGroupLayouts: [bindGroupLayout] }),
      };
      this.programs.set(stage, program);
    }
    return program;
  }
}
