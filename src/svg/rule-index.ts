// Files CSS rules so that an element meets only the few that might match it.
//
// A key is something that an element has: its name, `#id`, `.class` or `[attribute=value`. Each rule is filed under the rarest
// key that its subject needs, and the rarest that it needs of an ancestor.
import type { CompiledSelector } from './selectors.js';
import type { Element } from './xml.js';

/** Every element has this key, and so has some ancestor of it. */
const ANY = '*';

export class RuleIndex<Rule extends CompiledSelector> {
  /** By the ancestor's key, and then by the subject's. */
  private readonly filed = new Map<string, Map<string, Rule[]>>();
  private readonly attributes = new Set<string>();
  /** For each element with children: the drawers of `filed` that it and its ancestors open. */
  private readonly opened = new Map<Element | undefined, readonly Map<string, Rule[]>[]>();

  constructor(rules: readonly Rule[]) {
    const uses = new Map<string, number>([[ANY, Infinity]]);
    for (const key of rules.flatMap(({ keys, ancestorKeys }) => [...keys, ...ancestorKeys])) {
      uses.set(key, (uses.get(key) ?? 0) + 1);
      if (key.startsWith('[')) this.attributes.add(key.slice(1, key.indexOf('=')));
    }
    const rarest = (keys: readonly string[]): string =>
      keys.reduce((best, key) => ((uses.get(key) as number) <= (uses.get(best) as number) ? key : best), ANY);
    for (const rule of rules) {
      const [outer, own] = [rarest(rule.ancestorKeys), rarest(rule.keys)];
      const drawer = this.filed.get(outer) ?? new Map<string, Rule[]>();
      this.filed.set(outer, drawer);
      if (!drawer.get(own)?.push(rule)) drawer.set(own, [rule]);
    }
    this.opened.set(undefined, [this.filed.get(ANY) ?? new Map()]);
  }

  /** The rules that match an element. It must be asked for every element, in the file's order. */
  match(element: Element): Rule[] {
    const keys = this.keysOf(element);
    const drawers = this.opened.get(element.parent) ?? [];
    if (element.children.length > 0) {
      const more = keys.flatMap((key) => this.filed.get(key) ?? []).filter((drawer) => !drawers.includes(drawer));
      this.opened.set(element, more.length > 0 ? [...drawers, ...more] : drawers);
    }
    const matched: Rule[] = [];
    for (const drawer of drawers)
      for (const key of keys) for (const rule of drawer.get(key) ?? []) if (rule.matches(element)) matched.push(rule);
    return matched;
  }

  private keysOf({ name, attributes }: Element): string[] {
    const keys = new Set([ANY, name]);
    for (const [attribute, value] of attributes) {
      if (attribute === 'id') keys.add(`#${value}`);
      if (attribute === 'class') for (const word of value.split(/\s+/)) keys.add(`.${word}`);
      if (this.attributes.has(attribute)) keys.add(`[${attribute}=${value}`);
    }
    return [...keys];
  }
}
