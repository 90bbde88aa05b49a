import type { CssNode, List } from 'css-tree';
import parse from 'css-tree/parser';
import { show } from '../geometry/check.js';
import { Allowance, LIMITS } from './limits.js';
import { isPresentationAttribute } from './properties.js';
import { type CompiledSelector, keysOf, selectorCompiler } from './selectors.js';
import type { Declaration, Element } from './xml.js';

type Warn = (element: Element, message: string) => void;

interface Block {
  readonly normal: Declaration[];
  readonly important: Declaration[];
}

interface Rule extends CompiledSelector {
  readonly block: Block;
  readonly order: number;
}

const NO_STYLE: Block = { normal: [], important: [] };

/** SVG's own style sheet. */
const CLIPPED_BY_DEFAULT = ['svg', 'symbol', 'marker', 'pattern'];

function cssAllowance(what: string, elements: readonly Element[]): Allowance {
  return new Allowance(what, LIMITS.selectorSteps + 100 * elements.length);
}

function declare(list: Declaration[], property: string, value: string): void {
  const name = property.startsWith('--') ? property : property.toLowerCase();
  if (name === 'marker') for (const place of ['start', 'mid', 'end']) list.push([`marker-${place}`, value.trim()]);
  else list.push([name, value.trim()]);
}

function toBlock(nodes: List<CssNode>, onFault: () => void): Block {
  const block: Block = { normal: [], important: [] };
  for (const node of nodes) {
    if (node.type !== 'Declaration' || node.value.type !== 'Raw') onFault();
    else
      declare(
        node.important ? block.important : block.normal,
        node.property,
        node.value.value.replace(/\/\*[\s\S]*?(?:\*\/|$)/g, ' '),
      );
  }
  return block;
}

function parseStyleAttribute(text: string, onFault: () => void): Block {
  if (/["'\\/!{[]/.test(text)) {
    const list = parse(text, { context: 'declarationList', parseValue: false });
    return list.type === 'DeclarationList' ? toBlock(list.children, onFault) : NO_STYLE;
  }
  // With no strings, comments or priorities, splitting is exact, and a map may have a million of these.
  const block: Block = { normal: [], important: [] };
  for (const part of text.split(';')) {
    const colon = part.indexOf(':');
    if (colon > 0) declare(block.normal, part.slice(0, colon).trim(), part.slice(colon + 1));
    else if (part.trim()) onFault();
  }
  return block;
}

function appliesOnScreen(media: string): boolean {
  return media.split(',').some((query) => /^(only\s+)?(all|screen|)$/i.test(query.trim()));
}

/** The rules of all style sheets, filed by key so that an element meets only those that might match it. */
function collectRules(elements: readonly Element[], warn: Warn): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  const compile = selectorCompiler(cssAllowance('the work of matching its selectors', elements));
  let order = 0;
  const add = (sheet: Element, nodes: List<CssNode>): void => {
    const textOf = ({ loc }: CssNode): string => sheet.text.slice(loc?.start.offset, loc?.end.offset);
    const skip = (node: CssNode): void => warn(sheet, `has CSS that is not applied: ${show(textOf(node).trim())}`);
    for (const node of nodes) {
      if (node.type === 'Rule' && node.prelude.type === 'SelectorList') {
        const block = toBlock(node.block.children, () => skip(node));
        for (const selector of node.prelude.children) {
          try {
            if (selector.type !== 'Selector') continue;
            const rule = { ...compile(selector, textOf(selector)), block, order: order++ };
            if (!rules.get(rule.key)?.push(rule)) rules.set(rule.key, [rule]);
          } catch {
            skip(selector);
          }
        }
      } else if (
        node.type === 'Atrule' &&
        node.name === 'media' &&
        node.block &&
        appliesOnScreen(node.prelude ? textOf(node.prelude) : '')
      ) {
        add(sheet, node.block.children);
      } else if (!['CDO', 'CDC', 'Comment'].includes(node.type) && !(node.type === 'Atrule' && node.name === 'charset'))
        skip(node);
    }
  };
  for (const sheet of elements) {
    if (sheet.name !== 'style' || !appliesOnScreen(sheet.attributes.get('media') ?? '')) continue;
    if ((sheet.attributes.get('type') || 'text/css').trim().toLowerCase() !== 'text/css')
      warn(sheet, 'is not CSS, and is not applied');
    else {
      const parsed = parse(sheet.text, { parseValue: false, parseAtrulePrelude: false, positions: true });
      if (parsed.type === 'StyleSheet') add(sheet, parsed.children);
    }
  }
  return rules;
}

/** Gives each element its declarations, from attributes, style sheets and its `style`. */
export function applyCascade(elements: readonly Element[], warn: Warn): void {
  const rules = collectRules(elements, warn);
  const applied = cssAllowance('the number of CSS declarations applied', elements);
  for (const element of elements) {
    if (!element.name) continue;
    const declarations: Declaration[] =
      element.parent && CLIPPED_BY_DEFAULT.includes(element.name) ? [['overflow', 'hidden']] : [];
    for (const [name, value] of element.attributes)
      if (isPresentationAttribute(name)) declarations.push([name, value.trim()]);
    const candidates = rules.size > 0 ? [...keysOf(element)].flatMap((key) => rules.get(key) ?? []) : [];
    const matched = candidates
      .filter((rule) => rule.matches(element))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    const blocks = matched.map((rule) => rule.block);
    const style = element.attributes.get('style');
    if (style) blocks.push(parseStyleAttribute(style, () => warn(element, `has a malformed style, ${show(style)}`)));
    for (const priority of ['normal', 'important'] as const) {
      for (const block of blocks) for (const declaration of block[priority]) declarations.push(declaration);
    }
    applied.spend(declarations.length);
    element.declarations = declarations;
  }
}
