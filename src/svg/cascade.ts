// The CSS cascade: which declaration of each property wins on each element.
import type { CssNode, List } from 'css-tree';
import parse from 'css-tree/parser';
import { show } from '../base/check.js';
import { defaultDeclarations } from './defaults.js';
import { Allowance, LIMITS } from './limits.js';
import { type CompiledSelector, keysOf, selectorCompiler } from './selectors.js';
import { longhands } from './shorthands.js';
import { type Declaration, type Element, textIn } from './xml.js';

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

/** The descriptors of one `@font-face` rule, and the sheet that has it. */
export interface FontFaceRule {
  readonly sheet: Element;
  readonly descriptors: ReadonlyMap<string, string>;
}

/** These change no still picture by themselves. */
const SILENT_AT_RULE = /^(charset|namespace|page|property|layer|(-\w+-)?keyframes)$/i;
/** SVG's elements have no such parts. */
const SILENT_PSEUDO_ELEMENT = /::?(before|after)\b|::(?!first-)/;

function cssAllowance(what: string, elements: readonly Element[]): Allowance {
  return new Allowance(what, LIMITS.selectorSteps + 100 * elements.length);
}

function declare(list: Declaration[], property: string, value: string): void {
  const name = property.startsWith('--') ? property : property.toLowerCase();
  list.push(...longhands(name, value.trim()));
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

/** Whether a media query holds on a light screen. Undefined if it depends on the window. */
function holdsOnScreen(media: string): boolean | undefined {
  const answers = media
    .toLowerCase()
    .split(',')
    .map((query) => {
      if (/^\s*not\b/.test(query)) return /^\s*not\s+print\s*$/.test(query) || undefined;
      if (/print|speech|dark|reduce|forced-colors\s*:\s*active|prefers-contrast\s*:\s*more/.test(query)) return false;
      return query.replace(/\([\w-]+\s*:\s*(light|no-preference)\s*\)|\b(only|all|screen|and)\b/g, '').trim()
        ? undefined
        : true;
    });
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** Whether the rules inside an at-rule apply. Undefined if that is not known. */
function holds(name: string, prelude: string): boolean | undefined {
  if (name === 'media') return holdsOnScreen(prelude);
  if (name === 'supports') return !/^\s*not\b/.test(prelude);
  return name === 'layer' || (SILENT_AT_RULE.test(name) ? false : undefined);
}

/** The rules of all style sheets, filed by key so that an element meets only those that might match it. */
function collectRules(elements: readonly Element[], warn: Warn, fontFaces: FontFaceRule[]): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  const compile = selectorCompiler(cssAllowance('the work of matching its selectors', elements));
  let order = 0;
  const add = (sheet: Element, source: string, nodes: List<CssNode>): void => {
    const textOf = ({ loc }: CssNode): string => source.slice(loc?.start.offset, loc?.end.offset);
    const skip = (node: CssNode): void => warn(sheet, `has CSS that is not applied: ${show(textOf(node).trim())}`);
    for (const node of nodes) {
      if (node.type === 'Rule' && node.prelude.type === 'SelectorList') {
        const block = toBlock(node.block.children, () => skip(node));
        for (const selector of node.prelude.children) {
          try {
            if (selector.type !== 'Selector' || SILENT_PSEUDO_ELEMENT.test(textOf(selector))) continue;
            const rule = { ...compile(selector, textOf(selector)), block, order: order++ };
            if (!rules.get(rule.key)?.push(rule)) rules.set(rule.key, [rule]);
          } catch {
            skip(selector);
          }
        }
      } else if (node.type === 'Atrule' && node.name === 'font-face' && node.block) {
        fontFaces.push({ sheet, descriptors: new Map(toBlock(node.block.children, () => {}).normal) });
      } else if (node.type === 'Atrule') {
        const applies = holds(node.name, node.prelude ? textOf(node.prelude) : '');
        if (applies && node.block) add(sheet, source, node.block.children);
        else if (applies === undefined) skip(node);
      } else if (!['CDO', 'CDC', 'Comment'].includes(node.type)) skip(node);
    }
  };
  for (const sheet of elements) {
    if (sheet.name !== 'style' || !holdsOnScreen(sheet.attributes.get('media') ?? '')) continue;
    if ((sheet.attributes.get('type') || 'text/css').trim().toLowerCase() !== 'text/css')
      warn(sheet, 'is not CSS, and is not applied');
    else {
      const source = textIn(sheet);
      const parsed = parse(source, { parseValue: false, parseAtrulePrelude: false, positions: true });
      if (parsed.type === 'StyleSheet') add(sheet, source, parsed.children);
    }
  }
  return rules;
}

/** Gives each element its declarations, from attributes, style sheets and its `style`. Returns the fonts that the sheets define. */
export function applyCascade(elements: readonly Element[], warn: Warn): FontFaceRule[] {
  const fontFaces: FontFaceRule[] = [];
  const rules = collectRules(elements, warn, fontFaces);
  const applied = cssAllowance('the number of CSS declarations applied', elements);
  for (const element of elements) {
    if (!element.name) continue;
    const declarations = defaultDeclarations(element);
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
  return fontFaces;
}
