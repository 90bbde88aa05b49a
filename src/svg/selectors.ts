// Matches CSS selectors against elements.
import { compile, type Options } from 'css-select';
import type { CssNode, Selector } from 'css-tree';
import type { Allowance } from './limits.js';
import { type Element, textIn } from './xml.js';

export interface CompiledSelector {
  readonly matches: (element: Element) => boolean;
  readonly specificity: number;
  /** Something an element must have to match, as `keysOf` gives it. */
  readonly key: string;
}

/** States that no element of a still picture is in. */
const NEVER = ['focus', 'focus-visible', 'focus-within', 'target', 'fullscreen'];

function specificityOf(node: CssNode): number {
  switch (node.type) {
    case 'Selector':
      return node.children.toArray().reduce((sum, part) => sum + specificityOf(part), 0);
    case 'SelectorList':
      return node.children.toArray().reduce((most, selector) => Math.max(most, specificityOf(selector)), 0);
    case 'IdSelector':
      return 1e6;
    case 'PseudoClassSelector': {
      const argument = node.children?.first;
      return node.name === 'where' ? 0 : argument?.type === 'SelectorList' ? specificityOf(argument) : 1e3;
    }
    case 'ClassSelector':
    case 'AttributeSelector':
      return 1e3;
    default:
      return node.type === 'TypeSelector' && node.name !== '*' ? 1 : 0;
  }
}

function keyOf(selector: Selector): string {
  let key = '*';
  for (const part of selector.children) {
    if (part.type === 'Combinator') key = '*';
    else if (part.type === 'IdSelector') key = `#${part.name}`;
    else if (part.type === 'ClassSelector' && key[0] !== '#') key = `.${part.name}`;
    else if (part.type === 'TypeSelector') key = part.name;
  }
  return key.includes('\\') ? '*' : key;
}

/** The keys under which the rules that might match an element are filed. */
export function keysOf({ name, attributes }: Element): Set<string> {
  const classes = attributes.get('class')?.split(/\s+/) ?? [];
  return new Set(['*', name, `#${attributes.get('id')}`, ...classes.map((word) => `.${word}`)]);
}

/** Makes a compiler of selectors, whose matching spends from `steps`. It throws on one that it cannot match. */
export function selectorCompiler(steps: Allowance): (selector: Selector, source: string) => CompiledSelector {
  const counted = <T>(value: T, cost = 1): T => {
    steps.spend(cost);
    return value;
  };
  const siblingsOf = (element: Element): Element[] => element.parent?.children ?? [element];
  const options: Options<Element, Element> = {
    xmlMode: true,
    pseudos: Object.fromEntries(NEVER.map((name) => [name, (): boolean => false])),
    adapter: {
      isTag: (node): node is Element => counted(Boolean(node)),
      getAttributeValue: (element, name) => counted(element.attributes.get(name)),
      hasAttrib: (element, name) => counted(element.attributes.has(name)),
      getChildren: (element) => counted(element.children),
      getName: (element) => counted(element.name),
      getParent: (element) => counted(element.parent ?? null),
      getSiblings: (element) => counted(siblingsOf(element)),
      prevElementSibling: (element) => counted(element.previous ?? null),
      getText: textIn,
      removeSubsets: (elements) => elements,
    },
  };
  return (selector, source) => {
    const test = compile(source, options);
    return { matches: (element) => counted(test(element)), specificity: specificityOf(selector), key: keyOf(selector) };
  };
}
