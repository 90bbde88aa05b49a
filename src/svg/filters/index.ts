// The way in to SVG's filters, which load only for files that have one.
import { parseFilter, splitWords } from '../../filter/css.js';
import type { Filter } from '../../filter/graph.js';
import { tryParseColor } from '../../scene/color.js';
import { boxOf } from '../bounds.js';
import { parseColor, usedColor } from '../colors.js';
import type { Images } from '../images.js';
import { type Allowance, LIMITS, refuse } from '../limits.js';
import type { ApplyFilter, PaintTools } from '../painter.js';
import type { RenderNode } from '../render-node.js';
import { regionOf, type Template, UNIT_SIZE } from '../templates.js';
import { parseLength, parseUrl } from '../values.js';
import { hasArea } from '../viewport.js';
import { ElementFilter } from './element-filter.js';
import { FilterGraph, PRIMITIVE_NAMES } from './graph.js';
import { Reader } from './reader.js';

/** Undefined if it leaves nothing to show. */
function fromElement(
  template: Template,
  node: RenderNode,
  tools: PaintTools,
  images: Images | undefined,
): Filter | undefined {
  const region = regionOf(
    template,
    [-10, -10, 120, 120],
    node.viewport,
    template.usesBox('filterUnits', true) ? boxOf(node) : undefined,
  );
  const elements = template.chain
    .map(({ children }) => children.filter(({ name }) => PRIMITIVE_NAMES.includes(name)))
    .find((list) => list.length > 0);
  if (!elements || !hasArea(region)) return undefined;
  const count = elements.reduce((sum, { name, children }) => sum + (name === 'feMerge' ? children.length : 1), 0);
  if (count > LIMITS.primitives) refuse('the number of primitives in a filter', LIMITS.primitives);
  const usesBox = template.usesBox('primitiveUnits', false);
  const units = usesBox ? boxOf(node) : { x: 0, y: 0, ...UNIT_SIZE };
  const graph = new FilterGraph(node, region, usesBox, tools, images);
  for (const element of elements) graph.add(new Reader(element, tools.tree, units));
  const { primitives } = graph;
  const text = `url(#${template.element.attributes.get('id')})`;
  return new ElementFilter(text, primitives);
}

/** Undefined if they are invalid. */
function fromFunctions(text: string, { style }: RenderNode, { tree }: PaintTools): Filter | undefined {
  try {
    return parseFilter(text, {
      length(word) {
        const length = parseLength(word, tree.styles.basis(style));
        return length?.isPercent ? undefined : length?.value;
      },
      color: (word = 'currentcolor') => tryParseColor(usedColor(parseColor(word) ?? '', style)),
    });
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}

/** Applies the property `filter`: a list of CSS functions and of references to `filter` elements. */
export function filterApplier(images: Images | undefined, primitives: Allowance): ApplyFilter {
  return (outer, node, tools) => {
    const { element, style } = node;
    const steps: string[] = [];
    for (const word of splitWords(style.filter)) {
      // Neighbouring functions run as one filter.
      if (steps.length > 0 && !parseUrl(word) && !parseUrl(steps[steps.length - 1]))
        steps[steps.length - 1] += ` ${word}`;
      else steps.push(word);
    }
    const filters: (Filter | undefined)[] = [];
    for (const step of steps) {
      const url = parseUrl(step)?.[0];
      const filter =
        url === undefined
          ? (fromFunctions(step, node, tools) ?? 'invalid')
          : tools.references.within<Filter | undefined | 'missing'>(element, url, ['filter'], 'missing', (template) =>
              fromElement(template, node, tools, images),
            );
      if (filter === 'invalid') {
        tools.tree.document.warnInvalid(element, 'filter', style.filter);
        return outer;
      }
      if (filter !== 'missing') filters.push(filter);
      primitives.spend(typeof filter === 'object' ? filter.primitives.length : 1);
    }
    if (filters.includes(undefined)) return undefined;
    return filters.reduceRight((group, effect) => Object.assign(group.group(), { effect }), outer);
  };
}
