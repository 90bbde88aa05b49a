import { translate } from 'naga-wasm';
import { describe, expect, test } from 'vitest';
import { shaderSources } from '../src/gpu/programs.js';
import { device } from './support/gpu.js';

/** naga takes no overrides here, so each becomes a constant. With `on`, every feature is compiled in. */
const fixed = (source, on) =>
  source.replace(/override (\w+) = (\w+);/g, (_, name, value) => `const ${name} = ${value === 'false' ? on : value};`);

describe.each(shaderSources())('%s', (_, source) => {
  const code = source.replace(/\/\/.*/g, '');

  test('compiles in Dawn with no warning', async () => {
    const { messages } = await device.createShaderModule({ code: source }).getCompilationInfo();
    expect(messages.map(({ message, lineNum }) => `${message}: ${source.split('\n')[lineNum - 1]}`)).toEqual([]);
  });

  test.each([false, true])('translates to HLSL and MSL, with its features set to %s', (on) => {
    const [hlsl, msl] = ['hlsl', 'msl'].map((to) =>
      translate({ from: 'wgsl', to, source: fixed(source, on), options: to === 'msl' ? { langVersion: [2, 1] } : {} }),
    );
    expect(hlsl).toMatch(/numthreads|SV_Position/);
    expect(msl).toMatch(/kernel void|fragment /);
    // naga's HLSL passes a struct by value to these setters, so a store to a matrix of two rows is lost.
    expect(hlsl).not.toMatch(/SetMat\w*On/);
  });

  test('avoids what other implementations get wrong', () => {
    expect(code).not.toMatch(/struct \w+ {[^}]*mat\dx2/);
    // Wrong for 0xffffffff on Metal, in naga 25 and older.
    expect(code).not.toContain('firstLeadingBit');
    // Safari evaluates a pointer's expression again at each use.
    expect(code).not.toMatch(/let \w+ = &[^;]*\w\(/);
  });
});
