import { filesIn, publicMembers, read, surveySource, wordsIn } from './survey.js';
import { globalsOf, structsOf, withoutComments } from './wgsl.js';

/** Shorter names in shaders gain little, and many are built-ins. */
const MIN_SHADER_LENGTH = 4;
/** Names that the source declares, and that JavaScript or WGSL also use in ways that the types do not show. */
const RESERVED = ['vertex', 'fragment', 'position', 'step', 'uniform', 'storage', 'compute', 'default', 'length'];
/** Read as a property from a module that loads on demand. */
const LAZY_EXPORTS = ['Profiler', 'CpuRenderer'];
/** In the order in which minifiers use them, which compresses best. */
const LETTERS = 'etnriaoscludfpmhgvybxwkjzq';

/**
 * A short name for each private one. Properties that never meet on one object share a small letter. The shaders'
 * commonest globals get a capital each, and the rest a capital and a small letter, which nobody else would choose.
 */
export function shortNames(typeEntries: readonly string[]): Map<string, string> {
  const { declared, fixed, roaming, objects, uses } = surveySource();
  const shaders = withoutComments(filesIn('shaders', '.wgsl').map(read).join('\n'));
  const shaderWords = wordsIn(shaders);
  for (const word of shaderWords) uses.set(word, (uses.get(word) ?? 0) + 1);
  const constants = shaderWords.filter((word) => /^[A-Z_]+$/.test(word));
  const structs = structsOf(shaders);
  const globals = new Set([...globalsOf(shaders), ...constants]);
  const kept = new Set([...fixed, ...publicMembers(typeEntries), ...RESERVED, ...LAZY_EXPORTS]);
  const names = [...new Set([...declared, ...globals, ...structs.flat()])]
    .filter((name) => /^\w\w+$/.test(name) && !kept.has(name))
    .filter((name) => name.length >= MIN_SHADER_LENGTH || !shaderWords.includes(name))
    .sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  const short = new Map<string, string>();
  const capitals = [...LETTERS.toUpperCase()];
  const pairs = [...LETTERS].flatMap((small) => capitals.map((capital) => capital + small));
  for (const name of names) {
    const neighbours = [...objects, ...structs].filter((object) => object.includes(name)).flat();
    const taken = new Set(neighbours.map((other) => short.get(other) ?? other));
    const shared = neighbours.length > 0 ? [...LETTERS].find((free) => !taken.has(free)) : undefined;
    const letter = roaming.has(name) ? undefined : globals.has(name) ? capitals.shift() : shared;
    const chosen = letter ?? pairs.shift();
    if (!chosen) throw new Error('There are more private names than pairs of letters');
    short.set(name, chosen);
  }
  return short;
}
