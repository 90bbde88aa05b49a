// Makes a stage's shader module, and its layout from the bindings that its WGSL declares.
import { constantsOf, type Stage, type Variant } from './variants.js';
import { layoutWgsl } from './wgsl-layout.js';

const [VERTEX, FRAGMENT, COMPUTE] = [1, 2, 4];

/** What all the variants of a stage share. */
export interface Program {
  readonly module: GPUShaderModule;
  readonly bindings: readonly { readonly name: string; readonly binding: number }[];
  readonly bindGroupLayout: GPUBindGroupLayout;
  readonly layout: GPUPipelineLayout;
}

export function sourceOf(stage: Stage): string {
  return layoutWgsl() + stage.wgsl.join('\n');
}

/** From a binding's address space, or else its type. */
function kindOf(space: string | undefined, type: string): Partial<GPUBindGroupLayoutEntry> {
  if (space)
    return { buffer: { type: space === 'storage' ? 'read-only-storage' : space === 'uniform' ? space : 'storage' } };
  if (type === 'sampler') return { sampler: {} };
  return type === 'texture_2d' ? { texture: {} } : { storageTexture: { format: 'rgba8unorm' } };
}

export function createProgram(device: GPUDevice, stage: Stage): Program {
  const code = sourceOf(stage);
  // An automatic layout would leave out what an override switches off, and could not be shared between variants.
  const bindings = [...code.matchAll(/@binding\((\d+)\) var(?:<(.*?)>)? (\w+): (\w+)/g)].map(
    ([, binding, space, name, type]) => ({
      name,
      binding: Number(binding),
      visibility: code.includes('@compute') ? COMPUTE : space === 'uniform' ? VERTEX | FRAGMENT : FRAGMENT,
      ...kindOf(space, type),
    }),
  );
  const bindGroupLayout = device.createBindGroupLayout({ entries: bindings });
  return {
    module: device.createShaderModule({ label: `pochoir ${stage.name}`, code }),
    bindings,
    bindGroupLayout,
    layout: device.createPipelineLayout({ bindGroupLayouts: [bindGroupLayout] }),
  };
}

export function computeDescriptor({ module, layout }: Program, variant: Variant): GPUComputePipelineDescriptor {
  return { label: `pochoir ${variant.stage.name}`, layout, compute: { module, constants: constantsOf(variant) } };
}

export function renderDescriptor({ module, layout }: Program, variant: Variant): GPURenderPipelineDescriptor {
  const { format, depthStencilFormat, sampleCount = 1, blends } = variant.pass as NonNullable<Variant['pass']>;
  const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
  return {
    label: `pochoir ${variant.stage.name}`,
    layout,
    vertex: { module },
    fragment: {
      module,
      constants: constantsOf(variant),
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
  };
}
