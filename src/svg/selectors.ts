// Matches CSS selectors against elements.
import { compile, type Options } from 'css-select';
import type { CssNode, Selector } from 'css-tree';
import nthCheck from 'nth-check';
import type { Allowance } from './limits.js';
import { type Element, textIn } from './xml.js';

type Test = (element: Element) => boolean;
type Pseudos = Record<string, (element: Element, argument?: string | null) => boolean>;

export interface CompiledSelector {
  readonly matches: Test;
  readonly specificity: number;
  /** What an element must have to match, and what its ancestors must have between them. `RuleIndex` gives the form. */
  readonly keys: readonly string[];
  readonly ancestorKeys: readonly string[];
}

/** States that no element of a still picture is in. */
const NEVER = ['focus', 'focus-visible', 'focus-within', 'target', 'fullscreen'];
/** A pseudo-class of our own, which stands for all that comes before a `~`. */
const FOLLOWS = 'follows-match';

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

function keyOf(part: CssNode): string | undefined {
  if (part.type === 'IdSelector') return `#${part.name}`;
  if (part.type === 'ClassSelector') return `.${part.name}`;
  if (part.type === 'TypeSelector') return /[*|]/.test(part.name) ? undefined : part.name;
  if (part.type !== 'AttributeSelector' || part.matcher !== '=' || part.flags || !part.value) return undefined;
  return `[${part.name.name}=${part.value.type === 'String' ? part.value.value : part.value.name}`;
}

function keysOf(selector: Selector): Pick<CompiledSelector, 'keys' | 'ancestorKeys'> {
  const keys: string[] = [];
  const ancestorKeys: string[] = [];
  for (const part of selector.children) {
    const key = keyOf(part);
    if (key && !key.includes('\\')) keys.push(key);
    if (part.type !== 'Combinator') continue;
    const before = keys.splice(0);
    if (part.name === ' ' || part.name === '>') ancestorKeys.push(...before);
  }
  return { keys, ancestorKeys };
}

const siblingsOf = (element: Element): Element[] => element.parent?.children ?? [element];

/** The place of an element from 0, counted from either end, among its siblings and among those of its name. */
type Places = Record<'child' | 'last-child' | 'of-type' | 'last-of-type', number>;

/** Counts each list of siblings once. The library would count them again for every element. */
class Siblings {
  private readonly places = new Map<Element, Places>();

  placesOf(element: Element): Places {
    if (!this.places.has(element)) {
      const all = siblingsOf(element);
      const counts = new Map<string, number>();
      const ofType = all.map(({ name }) => (counts.set(name, (counts.get(name) ?? 0) + 1).get(name) as number) - 1);
      all.forEach((sibling, i) => {
        const later = (counts.get(sibling.name) as number) - 1 - ofType[i];
        this.places.set(sibling, {
          child: i,
          'last-child': all.length - 1 - i,
          'of-type': ofType[i],
          'last-of-type': later,
        });
      });
    }
    return this.places.get(element) as Places;
  }

  get pseudos(): Pseudos {
    const formulas = new Map<string, (place: number) => boolean>();
    const nth =
      (kind: keyof Places): Pseudos[string] =>
      (element, argument) => {
        const formula = argument ?? '';
        if (!formulas.has(formula)) formulas.set(formula, nthCheck(formula));
        return Boolean(formulas.get(formula)?.(this.placesOf(element)[kind]));
      };
    const isAtEnd =
      (...kinds: (keyof Places)[]): Test =>
      (element) =>
        kinds.every((kind) => this.placesOf(element)[kind] === 0);
    return {
      'nth-child': nth('child'),
      'nth-last-child': nth('last-child'),
      'nth-of-type': nth('of-type'),
      'nth-last-of-type': nth('last-of-type'),
      'first-of-type': isAtEnd('of-type'),
      'last-of-type': isAtEnd('last-of-type'),
      'only-of-type': isAtEnd('of-type', 'last-of-type'),
    };
  }

  /** Whether an earlier sibling passes a test. */
  follows(test: Test): Test {
    const firsts = new Map<Element | undefined, number>();
    return (element) => {
      const first = firsts.get(element.parent) ?? siblingsOf(element).findIndex(test);
      firsts.set(element.parent, first);
      return first >= 0 && first < this.placesOf(element).child;
    };
  }
}

/** Makes a compiler of selectors, whose matching spends from `steps`. It throws on one that it cannot match. */
export function selectorCompiler(steps: Allowance): (selector: Selector, sheet: string) => CompiledSelector {
  const counted = <T>(value: T): T => {
    steps.spend();
    return value;
  };
  const siblings = new Siblings();
  const pseudos: Pseudos = {
    ...siblings.pseudos,
    ...Object.fromEntries(NEVER.map((name) => [name, (): boolean => false])),
  };
  const adapter: Options<Element, Element>['adapter'] = {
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
  };

  const testOf = (parts: readonly CssNode[], sheet: string): Test => {
    const textOf = (from: number, to: number): string =>
      parts
        .slice(from, to)
        .map((part) =>
          part.type === 'Combinator' ? part.name : sheet.slice(part.loc?.start.offset, part.loc?.end.offset),
        )
        .join('');
    // A formula that is not understood has to throw now, and not in the middle of matching.
    for (const [, formula] of textOf(0, parts.length).matchAll(/:nth-[a-z-]+\(([^)]*)/gi)) nthCheck(formula);
    const tilde = parts.findLastIndex((part) => part.type === 'Combinator' && part.name === '~');
    if (tilde < 0) return compile(textOf(0, parts.length), { xmlMode: true, adapter, pseudos });
    const next = parts.findIndex((part, i) => i > tilde && part.type === 'Combinator');
    const end = next < 0 ? parts.length : next;
    return compile(`${textOf(tilde + 1, end)}:${FOLLOWS}${textOf(end, parts.length)}`, {
      xmlMode: true,
      adapter,
      pseudos: { ...pseudos, [FOLLOWS]: siblings.follows(testOf(parts.slice(0, tilde), sheet)) },
    });
  };
  return (selector, sheet) => {
    const test = testOf(selector.children.toArray(), sheet);
    return { matches: (element) => counted(test(element)), specificity: specificityOf(selector), ...keysOf(selector) };
  };
}
