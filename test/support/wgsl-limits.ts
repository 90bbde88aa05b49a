// Measures a shader against the limits that the WGSL specification promises.
import { translate } from 'naga-wasm';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

export const WGSL_LIMITS = {
  structMembers: 1023,
  typeDepth: 15,
  braceDepth: 127,
  parameters: 255,
  caseSelectors: 1023,
  privateBytes: 8192,
  functionBytes: 8192,
  workgroupBytes: 16_384,
  arrayValueElements: 2047,
};

/** naga takes no overrides here, so each becomes a constant. With `on`, every feature is compiled in. */
export const withoutOverrides = (source, on) =>
  source.replace(/override (\w+) = (\w+);/g, (_, name, value) => `const ${name} = ${value === 'false' ? on : value};`);

const most = (numbers) => Math.max(0, ...numbers);
const matches = (code, pattern) => [...code.matchAll(pattern)];
const depthOf = (type) =>
  type.members
    ? 1 + most(type.members.map((member) => depthOf(member.type)))
    : type.format
      ? 1 + depthOf(type.format)
      : /^(mat|vec)/.test(type.name)
        ? 2
        : 0;

/** The locals of all functions are added up, as if one called all the others. */
export function measure(source) {
  // naga writes the type of every variable, and the length of every array as a number.
  const code = translate({ from: 'wgsl', to: 'wgsl', source: withoutOverrides(source, true) });
  const structs = matches(code, /^struct .*?^}/gms).join('\n');
  const bytesOf = (pattern) => {
    const members = matches(code, pattern).map(([, type], i) => `m${i}: ${type.replace('bool', 'u32')},`);
    return members.length
      ? new WgslReflect(`${structs.replaceAll('bool', 'u32')} struct All { ${members.join('')} }`).structs.at(-1).size
      : 0;
  };
  const declared = new WgslReflect(structs.replaceAll('bool', 'u32')).structs;
  let depth = 0;
  return {
    structMembers: most(declared.map(({ members }) => members.length)),
    // An array or an atomic around the deepest struct would add one.
    typeDepth: 1 + most(declared.map(depthOf)),
    braceDepth: most(matches(code, /[{}]/g).map(([brace]) => (brace === '{' ? ++depth : depth--))),
    parameters: most(matches(code, /^fn .*/gm).map(([line]) => line.split(':').length - 1)),
    caseSelectors: matches(code, /case [^:{]*/g)
      .join()
      .split(',').length,
    privateBytes: bytesOf(/^var<private> \w+: ([^=;]+)/gm),
    functionBytes: bytesOf(/^ +var \w+: ([^=;]+)/gm),
    workgroupBytes: bytesOf(/^var<workgroup> \w+: ([^=;]+)/gm),
    arrayValueElements: most(matches(code, /array<[^(]*, (\d+)>\(/g).map(([, count]) => Number(count))),
  };
}
