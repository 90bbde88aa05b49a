import { readdirSync, readFileSync } from 'node:fs';
import { translate } from 'naga-wasm';
import { describe, expect, test } from 'vitest';
import { sourceOf } from '../src/gpu/pipelines/programs.js';
import { device } from './support/gpu.js';
import { measure, WGSL_LIMITS, withoutOverrides } from './support/wgsl-limits.js';

test('the measure of a shader is that of the specification', () => {
  const source = `struct Pair { a: vec3f, b: u32 } const N = 100u; var<private> pairs: array<Pair, N>; var<workgroup> sums: array<atomic<u32>, 4>;
    @compute @workgroup_size(1) fn main() { var own = array(1.0, 2.0); pairs[atomicLoad(&sums[0])].b = u32(own[pairs[0].b]); }`;
  expect(measure(source)).toMatchObject({
    privateBytes: 1600,
    functionBytes: 8,
    workgroupBytes: 16,
    structMembers: 2,
    arrayValueElements: 2,
  });
});

test('the build strips comments and indentation from the shaders', () => {
  const built = ['dist', 'dist/shared'].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.js'))
      .map((name) => readFileSync(`${folder}/${name}`, 'utf8')),
  );
  const shaders = built.flatMap((code) => code.split('\n').filter((line) => line.includes('@compute')));
  expect(shaders.length).toBeGreaterThan(12);
  expect(shaders.filter((line) => /\/\/|\\n /.test(line))).toEqual([]);
});

const stages = Object.values(import.meta.glob('../src/gpu/stages/*.ts', { eager: true })).flatMap((file) =>
  Object.values(file).filter((value) => value.wgsl),
);

test('every shader is part of a stage, and opens with what it is for', () => {
  const files = Object.values(
    import.meta.glob('../shaders/**/*.wgsl', { eager: true, query: '?raw', import: 'default' }),
  );
  expect(new Set(stages.flatMap(({ wgsl }) => wgsl))).toEqual(new Set(files));
  expect(files.filter((file) => !file.startsWith('// '))).toEqual([]);
});

describe.each(stages.map((stage) => [stage.name, sourceOf(stage)]))('%s', (_, source) => {
  const code = source.replace(/\/\/.*/g, '');

  test('compiles in Dawn with no warning', async () => {
    const { messages } = await device.createShaderModule({ code: source }).getCompilationInfo();
    expect(messages.map(({ message, lineNum }) => `${message}: ${source.split('\n')[lineNum - 1]}`)).toEqual([]);
  });

  test.each([false, true])('translates to HLSL and MSL, with its features set to %s', (on) => {
    const [hlsl, msl] = ['hlsl', 'msl'].map((to) =>
      translate({
        from: 'wgsl',
        to,
        source: withoutOverrides(source, on),
        options: to === 'msl' ? { langVersion: [2, 1] } : {},
      }),
    );
    expect(hlsl).toMatch(/numthreads|SV_Position/);
    expect(msl).toMatch(/kernel void|fragment /);
    // naga's HLSL passes a struct by value to these setters, so a store to a matrix of two rows is lost.
    expect(hlsl).not.toMatch(/SetMat\w*On/);
  });

  test('is within all the limits that WGSL promises', () => {
    const found = measure(source);
    for (const [name, limit] of Object.entries(WGSL_LIMITS)) expect(found[name], name).toBeLessThanOrEqual(limit);
    // Metal keeps both on one stack, which can be that small, and its compiler needs some of it too.
    expect(found.privateBytes + found.functionBytes).toBeLessThanOrEqual(6144);
  });

  test('avoids what other implementations get wrong', () => {
    expect(code).not.toMatch(/struct \w+ {[^}]*mat\dx2/);
    // Wrong for 0xffffffff on Metal, in naga 25 and older.
    expect(code).not.toContain('firstLeadingBit');
    // Safari evaluates a pointer's expression again at each use.
    expect(code).not.toMatch(/let \w+ = &[^;]*\w\(/);
  });
});
