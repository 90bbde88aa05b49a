// What animations leave behind. A picture is still, and shows a file as it stands once they have all ended.
import { show } from '../base/check.js';
import { isPresentationAttribute } from './properties.js';
import type { Keyframes } from './sheets.js';
import { type Declaration, type Element, hrefOf } from './xml.js';

/** What the CSS animations among some declarations set for good. */
export function endOfAnimations(
  declarations: readonly Declaration[],
  keyframes: ReadonlyMap<string, Keyframes>,
  warn: (message: string) => void,
): Declaration[] {
  const listOf = (part: string): string[] | undefined =>
    declarations
      .findLast(([name]) => name === `animation-${part}`)?.[1]
      .split(',')
      .map((word) => word.trim());
  return (listOf('name') ?? []).flatMap((name, i) => {
    const ends = keyframes.get(name.replace(/^["']|["']$/g, ''));
    if (!ends) return [];
    const [fill, count = '1', direction = 'normal', state] = [
      'fill-mode',
      'iteration-count',
      'direction',
      'play-state',
    ].map((part) => {
      const list = listOf(part);
      return list?.[i % list.length].toLowerCase();
    });
    const rounds = Number(count);
    if (!Number.isInteger(rounds) || state === 'paused') {
      warn(`is drawn without its animation, ${show(name)}, which never comes to an end of its keyframes`);
      return [];
    }
    if (fill !== 'forwards' && fill !== 'both') return [];
    const hasTurned = direction.startsWith('alternate') ? rounds % 2 === 0 : rounds === 0;
    return hasTurned === direction.endsWith('reverse') ? ends.to : ends.from;
  });
}

const SECONDS: Record<string, number> = { '': 1, s: 1, ms: 1e-3, min: 60, h: 3600 };

/** In seconds. One that follows another animation counts as late. Undefined if it waits for an event or a script. */
function startOf({ attributes }: Element): number | undefined {
  const starts = (attributes.get('begin') ?? '0').split(';').map((text) => {
    const [, amount, unit = ''] = /^\s*([+-]?[\d.]+)(ms|s|min|h)?\s*$/.exec(text) ?? [];
    return amount ? Number(amount) * SECONDS[unit] : /\.(begin|end)\b/.test(text) ? Number.MAX_VALUE : undefined;
  });
  // Several starts are how a loop is made.
  return starts.length === 1 ? starts[0] : undefined;
}

/** The value that an animation element keeps for good. Undefined if it keeps none, or one that takes arithmetic. */
function lastValueOf({ name, attributes }: Element): string | undefined {
  const isEndless =
    name === 'set' && (attributes.get('dur') ?? 'indefinite') === 'indefinite' && !attributes.has('end');
  const endsWhole =
    Number.isInteger(Number(attributes.get('repeatCount') ?? 1)) &&
    !attributes.has('repeatDur') &&
    !attributes.has('end');
  const adds =
    attributes.get('accumulate') === 'sum' || (attributes.get('additive') === 'sum' && name !== 'animateTransform');
  if (adds || !(isEndless || (attributes.get('fill') === 'freeze' && endsWhole))) return undefined;
  const value =
    attributes
      .get('values')
      ?.split(';')
      .findLast((word) => word.trim()) ?? attributes.get('to');
  if (value === undefined || name !== 'animateTransform') return value?.trim();
  return `${attributes.get('type') ?? 'translate'}(${value})`;
}

/**
 * Applies the animation elements that freeze. An attribute is set, and a property is returned as a declaration on its
 * element. `settled` has the animations that need no warning.
 */
export function freezeAnimations(
  elements: readonly Element[],
  byId: ReadonlyMap<string, Element>,
): { frozen: Map<Element, Declaration[]>; settled: Set<Element> } {
  const frozen = new Map<Element, Declaration[]>();
  const settled = new Set<Element>();
  const started = elements.filter(
    (element) => /^(set|animate(Transform|Color)?)$/.test(element.name) && startOf(element) !== undefined,
  );
  for (const animation of started.sort((a, b) => (startOf(a) as number) - (startOf(b) as number))) {
    const target = hrefOf(animation) ? byId.get(hrefOf(animation).slice(1)) : animation.parent;
    const name = animation.attributes.get('attributeName')?.trim().replace('xlink:', '');
    const last = lastValueOf(animation);
    if (!target || !name || last === undefined) continue;
    const value =
      animation.attributes.get('additive') === 'sum' ? `${target.attributes.get(name) ?? ''} ${last}`.trim() : last;
    target.attributes.set(name, value);
    if (isPresentationAttribute(name))
      frozen.set(target, [...(frozen.get(target) ?? []).filter(([own]) => own !== name), [name, value]]);
    settled.add(animation);
  }
  return { frozen, settled };
}
