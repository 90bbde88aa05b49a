// The CSS cascade: which declaration of each property wins on each element.
import { show } from '../base/check.js';
import { endOfAnimations } from './animations.js';
import { type Block, NO_STYLE, parseStyleAttribute } from './declarations.js';
import { defaultDeclarations } from './defaults.js';
import { Allowance, LIMITS } from './limits.js';
import { RuleIndex } from './rule-index.js';
import { type FontFaceRule, type Rule, StyleSheets, type Warn } from './sheets.js';
import type { Declaration, Element } from './xml.js';

function cssAllowance(what: string, elements: readonly Element[]): Allowance {
  return new Allowance(what, LIMITS.selectorSteps + 100 * elements.length);
}

/** The declarations of some rules, weakest first. */
function merged(rules: readonly Rule[]): Block {
  const block: Block = { normal: [], important: [] };
  const all = rules.flatMap(({ declared }) => [...declared.values()].flat());
  for (const { declaration, isImportant } of all.sort((a, b) => a.specificity - b.specificity || a.order - b.order))
    (isImportant ? block.important : block.normal).push(declaration);
  return block;
}

/**
 * Gives each element its declarations, from attributes, style sheets, its `style` and the ends of its animations. `frozen`
 * has what animation elements leave behind. Returns the fonts that the sheets define.
 */
export function applyCascade(
  elements: readonly Element[],
  frozen: ReadonlyMap<Element, readonly Declaration[]>,
  warn: Warn,
): FontFaceRule[] {
  const sheets = new StyleSheets(elements, cssAllowance('the work of matching its selectors', elements), warn);
  const index = sheets.rules.size > 0 ? new RuleIndex([...sheets.rules.values()]) : undefined;
  const applied = cssAllowance('the number of CSS declarations applied', elements);
  // Most elements match the same rules as many others.
  const blocks = new Map<string, Block>([['', NO_STYLE]]);
  for (const element of elements) {
    const matched = index?.match(element) ?? [];
    if (!element.name) continue;
    const key = matched.map(({ id }) => id).join();
    const fromSheets = blocks.get(key) ?? merged(matched);
    blocks.set(key, fromSheets);
    const style = element.attributes.get('style');
    const own = style
      ? parseStyleAttribute(style, () => warn(element, `has a malformed style, ${show(style)}`))
      : NO_STYLE;
    const normal = defaultDeclarations(element).concat(fromSheets.normal, own.normal, frozen.get(element) ?? []);
    const important = fromSheets.important.concat(own.important);
    const animated =
      sheets.keyframes.size > 0
        ? endOfAnimations(normal.concat(important), sheets.keyframes, (message) => warn(element, message))
        : [];
    element.declarations = animated.length + important.length > 0 ? normal.concat(animated, important) : normal;
    applied.spend(element.declarations.length);
  }
  return [...sheets.fontFaces.values()];
}
