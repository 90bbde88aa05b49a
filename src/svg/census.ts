// Counts what a file will expand to, without expanding it, so that one past a limit is refused at once.
import type { SvgDocument } from './document.js';
import { LIMITS } from './limits.js';
import { type Element, hrefOf, textIn } from './xml.js';

/** It errs on the low side: the steps that follow count exactly. */
export interface Census {
  readonly elements: number;
  readonly characters: number;
}

const NOTHING: Census = { elements: 0, characters: 0 };
const CONTAINERS = ['svg', 'g', 'a'];

function mayBeLeftOut({ attributes, declarations }: Element): boolean {
  const isHidden = declarations.some(([name, value]) => name === 'display' && /none|var\(/i.test(value));
  return isHidden || attributes.has('systemLanguage') || attributes.has('requiredExtensions');
}

export function censusOf({ root, byId }: SvgDocument): Census {
  const known = new Map<Element, Census>();
  const sum = (elements: readonly Element[], depth: number): Census =>
    elements.reduce(
      (total, element) => {
        const own = count(element, depth + 1);
        return { elements: total.elements + own.elements, characters: total.characters + own.characters };
      },
      { elements: 1, characters: 0 },
    );
  const ofUse = (use: Element, depth: number): Census => {
    const target = byId.get(hrefOf(use).slice(1));
    if (!target) return NOTHING;
    // A cycle counts as nothing.
    if (!known.has(target))
      known.set(target, NOTHING).set(target, sum(target.name === 'symbol' ? target.children : [target], depth));
    return known.get(target) as Census;
  };
  const count = (element: Element, depth: number): Census => {
    const { name, children } = element;
    if (depth > LIMITS.depth || mayBeLeftOut(element)) return NOTHING;
    if (name === 'use') return ofUse(element, depth);
    if (name === 'text' || name === 'foreignObject') return { elements: 1, characters: textIn(element).trim().length };
    if (name === 'switch') return sum(children.slice(0, 1), depth);
    return sum(CONTAINERS.includes(name) ? children : [], depth);
  };
  return count(root, 0);
}
