// A variant is a shader with values for its `override` declarations. Each one is compiled to a pipeline of its own.

/** Values for a shader's `override` declarations. Leaving one out is the same as 0. */
export type Overrides = Readonly<Record<string, number | boolean>>;

/** The attachments of a render pass that a picture is drawn in. */
export interface PassFormat {
  /** The format of the pass's one colour attachment. */
  format: GPUTextureFormat;
  /** The format of its depth or stencil attachment, if it has one. Neither is tested or written. */
  depthStencilFormat?: GPUTextureFormat;
  /** 1 or 4. Default 1. */
  sampleCount?: number;
}

/** @internal One shader with an entry point. */
export interface Stage {
  readonly name: string;
  /** Its source files, each after those that it uses. */
  readonly wgsl: readonly string[];
}

/** @internal */
export interface Variant {
  readonly stage: Stage;
  /** The overrides that say what the stage is to do. */
  readonly mode?: Overrides;
  /** The overrides that only leave out code when they are off. A variant with more of them on gives the same pixels. */
  readonly features?: Overrides;
  /** For the one stage that runs in a render pass. */
  readonly pass?: PassFormat & { readonly blends: boolean };
}

function namesOf(overrides: Overrides = {}): string {
  let names = '';
  for (const name in overrides) if (overrides[name]) names += ` ${name}=${Number(overrides[name])}`;
  return names;
}

/** @internal The same for all variants that differ only in their features. */
export function familyOf({ stage, mode, pass }: Variant): string {
  const target = pass ? ` ${pass.format} ${pass.depthStencilFormat} ${pass.sampleCount ?? 1} ${pass.blends}` : '';
  return stage.name + namesOf(mode) + target;
}

/** @internal */
export function featuresOf({ features = {} }: Variant): string[] {
  return Object.keys(features).filter((name) => features[name]);
}

/** @internal */
export function constantsOf({ mode, features }: Variant): Record<string, number> {
  const given = Object.entries({ ...mode, ...features }).filter(([, value]) => value);
  return Object.fromEntries(given.map(([name, value]) => [name, Number(value)]));
}
