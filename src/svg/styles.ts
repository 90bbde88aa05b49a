// The computed style of each element.
import { show } from '../base/check.js';
import { splitWords } from '../filter/css.js';
import type { SvgDocument } from './document.js';
import { isIgnored, isProperty, PROPERTIES, type PropertyName } from './properties.js';
import { type Length, parseExtent, parseLength, resolve, type Size, type UnitBasis, wholeFor } from './values.js';
import type { Element } from './xml.js';

/** CSS's custom properties, as a chain from an element up to the root. */
interface Variables {
  readonly own: ReadonlyMap<string, string>;
  readonly outer: Variables | null;
}

interface Bookkeeping {
  variables: Variables | null;
  /** The properties set here that children do not inherit. */
  uninherited: readonly PropertyName[];
}

/** An element's computed properties. */
export type Style = { readonly [Name in PropertyName]: (typeof PROPERTIES)[Name]['initial'] } & Bookkeeping;

const initialEntries = Object.entries(PROPERTIES).map(([name, { initial }]) => [name, initial]);
// Through JSON, since engines copy a parsed object far faster than one built key by key.
const INITIAL: Style = JSON.parse(
  JSON.stringify({ ...Object.fromEntries(initialEntries), variables: null, uninherited: [] }),
);
/** Ends cycles and runaway growth among custom properties. */
const MAX_SUBSTITUTIONS = 32;

function lookUp(name: string, variables: Variables | null): string | undefined {
  return variables ? (variables.own.get(name) ?? lookUp(name, variables.outer)) : undefined;
}

/** Replaces each `var()`, innermost first. One that cannot be resolved stays, and makes the value invalid. */
function substitute(text: string, variables: Variables | null): string {
  let result = text;
  for (let i = 0; i < MAX_SUBSTITUTIONS && result.length < 4096; i++) {
    const at = result.lastIndexOf('var(');
    const match = at < 0 ? null : /^var\(\s*(--[^\s,)]+)\s*(?:,(.*))?\)$/s.exec(splitWords(result.slice(at))[0]);
    const value = match && (lookUp(match[1], variables) ?? match[2]);
    if (!match || typeof value !== 'string') break;
    result = result.slice(0, at) + value.trim() + result.slice(at + match[0].length);
  }
  return result;
}

/** The height of an x and the width of a zero in some style's font, in ems. Undefined if there is no font. */
export type FontUnits = (style: Style, unit: 'ex' | 'ch') => number | undefined;

/** Those of the serif fonts that browsers use by default. */
const USUAL_FONT_UNITS = { ex: 0.459, ch: 0.5 };
/** CSS sizes that leave it to an `svg` element's attribute. */
const NO_SIZE = /^(auto|intrinsic|inherit|initial|unset|(min|max|fit)-content|-webkit-.*|stretch)$/i;

/** Computes properties, and the lengths that depend on them. */
export class Styles {
  private rootFontSize = INITIAL['font-size'];
  private readonly inPlace = new Map<Element, Style>();

  constructor(
    private readonly document: SvgDocument,
    private readonly fontUnits?: FontUnits,
  ) {
    this.rootFontSize = this.compute(document.root)['font-size'];
  }

  basis(style: Style): UnitBasis {
    const fontUnit = (unit: 'ex' | 'ch'): number => this.fontUnits?.(style, unit) ?? USUAL_FONT_UNITS[unit];
    return { fontSize: style['font-size'], rootFontSize: this.rootFontSize, fontUnit };
  }

  /** The style of an element where it stands in the file, as gradients, markers and masks inherit it. */
  of(element: Element): Style {
    const style = this.inPlace.get(element) ?? this.compute(element, element.parent && this.of(element.parent));
    this.inPlace.set(element, style);
    return style;
  }

  compute(element: Element, parent: Style = INITIAL): Style {
    const { declarations } = element;
    if (declarations.length === 0 && parent.uninherited.length === 0) return parent;
    const style = { ...parent } as Record<PropertyName, unknown> & Bookkeeping;
    for (const name of parent.uninherited) style[name] = INITIAL[name];
    style.uninherited = INITIAL.uninherited;
    const custom = declarations.filter(([name]) => name.startsWith('--'));
    if (custom.length > 0) style.variables = { own: new Map(custom), outer: parent.variables };
    const apply = (name: PropertyName, declared: string, basis: UnitBasis): void => {
      const text = declared.includes('var(') ? substitute(declared, style.variables) : declared;
      const { inherits, initial, parse } = PROPERTIES[name];
      const word = text.length < 13 ? text.toLowerCase() : '';
      const fromParent =
        word === 'inherit' || (word === 'unset' && inherits) || (word === 'currentcolor' && name === 'color');
      const value = fromParent
        ? parent[name]
        : word === 'initial' || word === 'unset'
          ? initial
          : parse(text, basis, parent[name] as never);
      if (value === undefined) this.document.warnInvalid(element, name, text);
      else style[name] = value;
      if (!inherits && !style.uninherited.includes(name)) style.uninherited = [...style.uninherited, name];
    };
    // Other lengths depend on the font size.
    for (const [name, text] of declarations) if (name === 'font-size') apply(name, text, this.basis(parent));
    const basis = this.basis(style as Style);
    for (const [name, text] of declarations) {
      if (name !== 'font-size' && isProperty(name)) apply(name, text, basis);
      else if (isIgnored(name, text) && this.declared(element, name, style as Style) === text)
        this.document.warn(element, `is drawn without its ${name}, ${show(text)}, which is not supported`);
    }
    return style as Style;
  }

  /** The strongest declaration of a property that is not computed. */
  declared(element: Element, name: string, style: Style): string | undefined {
    const text = element.declarations.findLast(([declared]) => declared === name)?.[1];
    return text && substitute(text, style.variables);
  }

  /** A length from CSS or an attribute. Undefined if it is absent, `auto` or invalid. Sizes and radii may not be negative. */
  length(element: Element, name: string, style: Style): Length | undefined {
    const css = this.declared(element, name, style);
    // The root's size in a page says nothing of the picture's own.
    const yields = element.name === 'svg' && css && (NO_SIZE.test(css) || (!element.parent && /(%|v[wh])$/.test(css)));
    const text = (yields ? undefined : css) ?? element.attributes.get(name)?.trim();
    if (text === undefined || text === 'auto') return undefined;
    const length = (/width|height|^f?r[xy]?$/i.test(name) ? parseExtent : parseLength)(text, this.basis(style));
    if (!length) this.document.warnInvalid(element, name, text);
    return length;
  }

  /** As `length`, in user units. */
  distance(element: Element, name: string, style: Style, viewport: Size): number | undefined {
    const length = this.length(element, name, style);
    return length && resolve(length, length.isPercent ? wholeFor(name, viewport) : 0);
  }
}
