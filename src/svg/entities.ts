// Expands the entities that a file declares, within limits.
import { Allowance, LIMITS, refuse } from './limits.js';
import { lineAt } from './xml.js';

const MAX_ENTITY_DEPTH = 16;
const PREDEFINED = new Set(['lt', 'gt', 'amp', 'quot', 'apos']);
// Comments and CDATA are matched only to be passed over. An unclosed one runs to the end, so no text is scanned twice.
const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)|(<[^!?])/g;
const REFERENCE = /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|&([^\s#&;<>]+);/g;

/**
 * Replaces references to the DOCTYPE's internal entities, which the XML parser does not read.
 * Line numbers stay as they were. An external entity is never opened: it is left out with a warning.
 */
export function expandEntities(xml: string, warnings: Set<string>): string {
  if (!xml.includes('<!ENTITY')) return xml;
  const values = new Map<string, string>();
  let rootAt = xml.length;
  for (const { 1: name, 2: doubled, 3: single, 4: tag, index } of xml.matchAll(DECLARATION)) {
    if (tag) {
      rootAt = index;
      break;
    }
    if (!name || values.has(name) || PREDEFINED.has(name)) continue;
    const value = doubled ?? single;
    if (value === undefined && warnings.size < 100) {
      warnings.add(`line ${lineAt(xml, index)}: the external entity &${name}; is not loaded`);
    }
    const flat = (value ?? '').replace(/[\r\n]/g, ' ');
    // Plain text may land inside an attribute's quotes.
    values.set(name, flat.includes('<') ? flat : flat.replaceAll('"', '&quot;').replaceAll("'", '&apos;'));
  }

  const allowance = new Allowance('the expansion of its entities, in characters,', LIMITS.entityCharacters);
  const expanded = new Map<string, string>();
  const expand = (text: string, depth: number): string =>
    text.replace(REFERENCE, (whole, name: string) => {
      const value = values.get(name);
      if (value === undefined) return whole;
      if (depth === MAX_ENTITY_DEPTH) refuse(`the nesting of the entity &${name};`, MAX_ENTITY_DEPTH);
      const result = expanded.get(name) ?? expand(value, depth + 1);
      expanded.set(name, result);
      allowance.spend(result.length);
      return result;
    });
  return xml.slice(0, rootAt) + expand(xml.slice(rootAt), 0);
}
