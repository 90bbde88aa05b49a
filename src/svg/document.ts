// The state that all the steps of one import share.
import { show } from '../base/check.js';
import { freezeAnimations } from './animations.js';
import { applyCascade } from './cascade.js';
import { decode } from './decode.js';
import { expandEntities } from './entities.js';
import { Allowance, LIMITS } from './limits.js';
import type { FontFaceRule } from './sheets.js';
import { type Element, parseXml, unescaped } from './xml.js';

/** A parsed file, with what every step of the import shares. */
export class SvgDocument {
  readonly root: Element;
  readonly warnings = new Set<string>();
  readonly elements: readonly Element[];
  readonly fontFaces: readonly FontFaceRule[];
  /** The animation elements whose last values have been applied. */
  readonly settled: ReadonlySet<Element>;
  /** It may have lengths in units that depend on a font. */
  readonly hasFontUnits: boolean;
  /** In characters. */
  readonly size: number;
  readonly byId = new Map<string, Element>();

  constructor(source: string | Uint8Array) {
    const xml = expandEntities(decode(source, this.warnings), this.warnings);
    const elements = parseXml(xml, this.warnings);
    this.hasFontUnits = /\d(ex|ch)[\s"';)}]/.test(xml);
    this.size = xml.length;
    this.root = elements[0];
    this.elements = elements;
    for (const element of elements) {
      const id = element.attributes.get('id');
      if (id !== undefined && !this.byId.has(id)) this.byId.set(id, element);
    }
    const { frozen, settled } = freezeAnimations(elements, this.byId);
    this.settled = settled;
    this.fontFaces = applyCascade(elements, frozen, (element, message) => this.warn(element, message));
  }

  warn(element: Element, message: string): void {
    this.warnings.add(`line ${element.line}: <${element.name}> ${message}`);
  }

  warnInvalid(element: Element, name: string, value: string): void {
    this.warn(element, `has an invalid ${name}, ${show(value)}`);
  }

  /** An allowance for copies of this file's elements. */
  copyAllowance(): Allowance {
    const uses = this.elements.filter(({ name }) => name === 'use').length;
    return new Allowance(
      'the number of elements after expanding its references',
      LIMITS.copies + 5 * this.elements.length + Math.min(100 * uses, LIMITS.copiesByUse),
    );
  }

  /** Parses an attribute. One that is invalid counts as absent, with a warning. */
  attribute<T>(element: Element, name: string, parse: (value: string) => T | undefined): T | undefined {
    const value = element.attributes.get(name);
    if (value === undefined) return undefined;
    const parsed = parse(value.trim());
    if (parsed === undefined) this.warnInvalid(element, name, value);
    return parsed;
  }

  /** The element that `url` names in this file, if it is one of `kinds`. Otherwise it warns. */
  follow(from: Element, url: string, kinds?: readonly string[]): Element | undefined {
    const target = url.startsWith('#')
      ? (this.byId.get(url.slice(1)) ?? this.byId.get(unescaped(url.slice(1))))
      : undefined;
    if (target && (!kinds || kinds.includes(target.name))) return target;
    const problem = target
      ? `is not a ${kinds?.join(' or ')}`
      : url.startsWith('#')
        ? 'does not exist'
        : 'is outside the file and is not loaded';
    this.warn(from, `refers to ${show(url)}, which ${problem}`);
    return undefined;
  }
}
