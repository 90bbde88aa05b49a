// Reads the style sheets of a file: their rules, their fonts and their keyframes.
import type { Atrule, CssNode, List, Rule as RuleNode } from 'css-tree';
import parse from 'css-tree/parser';
import { show } from '../base/check.js';
import { type Block, toBlock } from './declarations.js';
import type { Allowance } from './limits.js';
import { type CompiledSelector, selectorCompiler } from './selectors.js';
import { type Declaration, type Element, textIn } from './xml.js';

export type Warn = (element: Element, message: string) => void;

/** A declaration, with what decides between it and others. */
export interface Ranked {
  readonly declaration: Declaration;
  readonly isImportant: boolean;
  readonly specificity: number;
  readonly order: number;
}

/** All the rules that have one selector. Files that are pasted together repeat a selector thousands of times. */
export interface Rule extends CompiledSelector {
  readonly id: number;
  /** By property and importance, the latest last. */
  readonly declared: Map<string, Ranked[]>;
}

/** The descriptors of one `@font-face` rule, and the sheet that has it. */
export interface FontFaceRule {
  readonly sheet: Element;
  readonly descriptors: ReadonlyMap<string, string>;
}

/** What an animation sets at its two ends. */
export interface Keyframes {
  readonly from: Declaration[];
  readonly to: Declaration[];
}

/** An earlier value of a property counts only where all the later ones are invalid, so a few are enough. */
const KEPT_VALUES = 4;
/** These change no still picture by themselves. */
const SILENT_AT_RULE = /^(charset|namespace|page|property|layer)$/i;
/** SVG's elements have no such parts. */
const SILENT_PSEUDO_ELEMENT = /::?(before|after)\b|::(?!first-)/;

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

/** A style sheet that is being read. */
interface Sheet {
  readonly element: Element;
  readonly source: string;
}

const textOf = ({ source }: Sheet, { loc }: CssNode): string => source.slice(loc?.start.offset, loc?.end.offset);

export class StyleSheets {
  /** By the text of their selectors. */
  readonly rules = new Map<string, Rule>();
  /** By their text, so that one which is repeated is loaded once. */
  readonly fontFaces = new Map<string, FontFaceRule>();
  readonly keyframes = new Map<string, Keyframes>();
  private readonly compile: ReturnType<typeof selectorCompiler>;
  private order = 0;

  constructor(
    elements: readonly Element[],
    steps: Allowance,
    private readonly warn: Warn,
  ) {
    this.compile = selectorCompiler(steps);
    // Of sheets that are the same, the last one decides.
    const latest = new Map<string, Element>();
    for (const element of elements) {
      if (element.name !== 'style' || !holdsOnScreen(element.attributes.get('media') ?? '')) continue;
      if ((element.attributes.get('type') || 'text/css').trim().toLowerCase() !== 'text/css')
        warn(element, 'is not CSS, and is not applied');
      else {
        const source = textIn(element);
        latest.delete(source);
        latest.set(source, element);
      }
    }
    for (const [source, element] of latest) {
      const parsed = parse(source, { parseValue: false, parseAtrulePrelude: false, positions: true });
      if (parsed.type === 'StyleSheet') this.add({ element, source }, parsed.children);
    }
  }

  private skip(sheet: Sheet, node: CssNode): void {
    this.warn(sheet.element, `has CSS that is not applied: ${show(textOf(sheet, node).trim())}`);
  }

  private add(sheet: Sheet, nodes: List<CssNode>): void {
    for (const node of nodes) {
      if (node.type === 'Rule') this.addRule(sheet, node);
      else if (node.type === 'Atrule') this.addAtRule(sheet, node);
      else if (!['CDO', 'CDC', 'Comment'].includes(node.type)) this.skip(sheet, node);
    }
  }

  private addRule(sheet: Sheet, node: RuleNode): void {
    if (node.prelude.type !== 'SelectorList') {
      this.skip(sheet, node);
      return;
    }
    const block = toBlock(node.block.children, () => this.skip(sheet, node));
    for (const selector of node.prelude.children) {
      const text = textOf(sheet, selector);
      if (selector.type !== 'Selector' || SILENT_PSEUDO_ELEMENT.test(text)) continue;
      try {
        const rule = this.rules.get(text) ?? {
          ...this.compile(selector, sheet.source),
          id: this.rules.size,
          declared: new Map(),
        };
        this.rules.set(text, rule);
        this.declare(rule, block);
      } catch {
        this.skip(sheet, selector);
      }
    }
  }

  private declare({ declared, specificity }: Rule, block: Block): void {
    for (const isImportant of [false, true]) {
      for (const declaration of isImportant ? block.important : block.normal) {
        const key = `${declaration[0]} ${isImportant}`;
        const earlier = declared.get(key)?.slice(1 - KEPT_VALUES) ?? [];
        declared.set(key, [...earlier, { declaration, isImportant, specificity, order: this.order++ }]);
      }
    }
  }

  private addAtRule(sheet: Sheet, node: Atrule): void {
    const { name, block } = node;
    const prelude = node.prelude ? textOf(sheet, node.prelude) : '';
    if (name === 'font-face' && block) {
      const descriptors = new Map(toBlock(block.children, () => {}).normal);
      this.fontFaces.set(textOf(sheet, node), { sheet: sheet.element, descriptors });
    } else if (/^(-\w+-)?keyframes$/i.test(name)) {
      const ends: Keyframes = { from: [], to: [] };
      for (const frame of block?.children ?? []) {
        if (frame.type !== 'Rule') continue;
        const { normal } = toBlock(frame.block.children, () => this.skip(sheet, frame));
        const times = textOf(sheet, frame.prelude)
          .toLowerCase()
          .split(',')
          .map((time) => time.trim());
        if (times.some((time) => time === 'from' || Number.parseFloat(time) === 0)) ends.from.push(...normal);
        if (times.some((time) => time === 'to' || Number.parseFloat(time) === 100)) ends.to.push(...normal);
      }
      this.keyframes.set(prelude.trim().replace(/^["']|["']$/g, ''), ends);
    } else {
      const applies = holds(name, prelude);
      if (applies && block) this.add(sheet, block.children);
      else if (applies === undefined) this.skip(sheet, node);
    }
  }
}
