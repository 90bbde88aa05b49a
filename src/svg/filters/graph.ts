// Builds the graph of a `filter` element.
import { translation } from '../../base/matrix.js';
import { emptyRect, includeRect, intersect } from '../../base/rect.js';
import { dropShadow } from '../../filter/css.js';
import { type Operation, type Primitive, SOURCE } from '../../filter/graph.js';
import { type BlendMode, MIX_MODES } from '../../scene/blend-modes.js';
import { Scene } from '../../scene/scene.js';
import type { Images } from '../images.js';
import type { PaintTools } from '../painter.js';
import { emptyNode, type RenderNode } from '../render-node.js';
import { UNIT_SIZE } from '../templates.js';
import { type Box, resolve, wholeFor } from '../values.js';
import { hasArea, rectOf } from '../viewport.js';
import { hrefOf } from '../xml.js';
import { colorMatrix, componentTransfer } from './colors.js';
import { convolve } from './convolve.js';
import { lighting } from './lighting.js';
import { morphology } from './morphology.js';
import { displacement, drawing, tiling } from './moves.js';
import { flood, type Reader, TRANSPARENT, UNCHANGED } from './reader.js';
import { turbulence } from './turbulence.js';

/** What a primitive gave: its index, and its subregion. */
interface Result {
  readonly index: number;
  readonly region: Box;
}

const OPERATORS = {
  over: 'normal',
  in: 'source-in',
  out: 'source-out',
  atop: 'source-atop',
  xor: 'xor',
  lighter: 'lighter',
} as const;
const ONE_INPUT =
  'feGaussianBlur feOffset feDropShadow feColorMatrix feComponentTransfer feConvolveMatrix feMorphology feDiffuseLighting feSpecularLighting feTile'.split(
    ' ',
  );
const TWO_INPUTS = ['feBlend', 'feComposite', 'feDisplacementMap'];
/** These make colours from nothing, in sRGB. */
const SRGB_SOURCES = ['feFlood', 'feImage'];
export const PRIMITIVE_NAMES = [...ONE_INPUT, ...TWO_INPUTS, ...SRGB_SOURCES, 'feTurbulence', 'feMerge'];

/** Turns the children of a `filter` element into primitives, for one element that it is applied to. */
export class FilterGraph {
  readonly primitives: Primitive[] = [];
  private readonly named = new Map<string, Result>();
  private readonly source: Result;
  private last: Result;

  constructor(
    private readonly target: RenderNode,
    private readonly region: Box,
    private readonly usesBox: boolean,
    private readonly tools: PaintTools,
    private readonly images: Images | undefined,
  ) {
    this.last = this.source = this.push(UNCHANGED, [{ index: SOURCE, region }], region);
  }

  add(fe: Reader): void {
    const { name, attributes } = fe.element;
    const nodes = name === 'feMerge' ? fe.children.filter(({ element }) => element.name === 'feMergeNode') : [];
    const names = ONE_INPUT.includes(name) ? ['in'] : TWO_INPUTS.includes(name) ? ['in', 'in2'] : [];
    const inputs = [...names.map((key) => this.input(fe, key)), ...nodes.map((node) => this.input(node, 'in'))];
    const region = this.subregion(fe, name === 'feTile' ? [] : inputs);
    const push = (operation: Operation, from: readonly Result[]): Result =>
      this.push(operation, operation === TRANSPARENT ? [] : from, region, fe.isLinear && !SRGB_SOURCES.includes(name));
    if (!hasArea(region) || (name === 'feMerge' && inputs.length === 0)) this.last = push(TRANSPARENT, []);
    else if (name === 'feMerge')
      this.last = inputs
        .slice(1)
        .reduce(
          (below, input) => push({ kind: 'composite', mode: 'normal' }, [input, below]),
          push(UNCHANGED, [inputs[0]]),
        );
    else if (name === 'feDropShadow') {
      const offset = fe.inUserUnits([fe.number('dx', 2), fe.number('dy', 2)]);
      const steps = dropShadow(
        inputs[0].index,
        this.primitives.length,
        offset,
        deviation(fe, 2),
        fe.color('flood-color'),
      );
      for (const step of steps.slice(0, -1)) this.primitives.push({ ...step, isLinear: fe.isLinear });
      this.last = push(steps[steps.length - 1], [inputs[0], { index: this.primitives.length - 1, region }]);
    } else this.last = push(this.operation(fe, region, inputs[0]?.region), inputs);
    const result = attributes.get('result')?.trim();
    if (result) this.named.set(result, this.last);
  }

  private push(operation: Operation, inputs: readonly Result[], region: Box, isLinear = false): Result {
    const rect = intersect(rectOf(region), rectOf(this.region));
    const hasRoom = rect.xMax > rect.xMin && rect.yMax > rect.yMin;
    const primitive = hasRoom
      ? { ...operation, inputs: inputs.map(({ index }) => index), region: rect, isLinear }
      : { ...TRANSPARENT, inputs: [], region: rectOf(this.region) };
    return { index: this.primitives.push(primitive) - 1, region };
  }

  private input(fe: Reader, attribute: string): Result {
    const name = fe.element.attributes.get(attribute)?.trim() ?? '';
    if (name === 'SourceGraphic') return this.source;
    if (name === 'SourceAlpha') return this.push({ kind: 'tint', color: [0, 0, 0, 1] }, [this.source], this.region);
    if (name === 'FillPaint' || name === 'StrokePaint') {
      fe.warn(`reads ${name}, which is not supported, and gets SourceGraphic instead`);
      return this.source;
    }
    if (name === 'BackgroundImage' || name === 'BackgroundAlpha')
      fe.warn(`reads ${name}, which browsers have dropped, and gets the result before it as they do`);
    return this.named.get(name) ?? this.last;
  }

  /** Each side that is not stated is that of the box around the inputs' subregions. */
  private subregion(fe: Reader, inputs: readonly Result[]): Box {
    const around = emptyRect();
    for (const { region } of inputs.length > 0 ? inputs : [this.source]) includeRect(around, rectOf(region));
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => {
      const length = fe.length(name);
      return (
        length &&
        resolve(length, wholeFor(name, this.usesBox ? UNIT_SIZE : this.target.viewport)) * wholeFor(name, fe.units)
      );
    });
    return {
      x: x === undefined ? around.xMin : fe.units.x + x,
      y: y === undefined ? around.yMin : fe.units.y + y,
      width: width ?? around.xMax - around.xMin,
      height: height ?? around.yMax - around.yMin,
    };
  }

  private operation(fe: Reader, region: Box, inputRegion: Box): Operation {
    switch (fe.element.name) {
      case 'feGaussianBlur':
        return { kind: 'blur', ...deviation(fe, 0) };
      case 'feOffset':
        return { kind: 'offset', ...fe.inUserUnits([fe.number('dx', 0), fe.number('dy', 0)]) };
      case 'feFlood':
        return flood(fe.color('flood-color'));
      case 'feBlend':
        return { kind: 'composite', mode: fe.choice<BlendMode>('mode', ...MIX_MODES) };
      case 'feComposite': {
        const operator = fe.choice('operator', ...(Object.keys(OPERATORS) as (keyof typeof OPERATORS)[]), 'arithmetic');
        if (operator !== 'arithmetic') return { kind: 'composite', mode: OPERATORS[operator] };
        return { kind: 'arithmetic', values: ['k1', 'k2', 'k3', 'k4'].map((name) => fe.number(name, 0)) };
      }
      case 'feColorMatrix':
        return colorMatrix(fe);
      case 'feComponentTransfer':
        return componentTransfer(fe);
      case 'feConvolveMatrix':
        return convolve(fe, inputRegion);
      case 'feMorphology':
        return morphology(fe);
      case 'feTurbulence':
        return turbulence(fe, region);
      case 'feTile':
        return hasArea(inputRegion) ? tiling(inputRegion) : TRANSPARENT;
      case 'feDisplacementMap':
        return displacement(fe);
      case 'feImage':
        return this.image(fe, region);
      default:
        return lighting(fe, region);
    }
  }

  private image({ element, style, tree }: Reader, region: Box): Operation {
    const href = hrefOf(element);
    const { viewport } = this.target;
    const linked = href.startsWith('#') ? tree.document.follow(element, href) : undefined;
    const node = linked
      ? tree.build(linked, linked.parent && tree.styles.of(linked.parent), viewport)
      : this.images?.place(emptyNode(element, style, viewport), tree, () => region);
    if (!node) return TRANSPARENT;
    const scene = new Scene();
    this.tools.draw([node], scene, linked ? translation(region.x, region.y) : translation(0, 0));
    return drawing(scene);
  }
}

/** A negative deviation turns the blur off. */
function deviation(fe: Reader, fallback: number): { x: number; y: number } {
  const pair = fe.pair('stdDeviation', fallback);
  return fe.inUserUnits(Math.min(...pair) < 0 ? [0, 0] : pair);
}
