import { forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from 'd3-force';
import { createRenderer, Path, Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { type ScenePointerEvent, Viewport } from 'pochoir/viewport';
import { font } from '../shared/font.js';
import { find, loaded, nextFrame } from '../shared/page.js';
import { addTooltip } from '../shared/tooltip.js';

type Node = SimulationNodeDatum & { x: number; y: number; links: number };

const COUNT = 5000;
// The simulation gives each node its first place.
const nodes = Array.from({ length: COUNT }, (): Node => ({ x: Number.NaN, y: Number.NaN, links: 0 }));
const links = nodes.slice(1).map((target, i) => ({ source: nodes[Math.floor(Math.random() ** 3 * i)], target }));
for (const end of links.flatMap(({ source, target }) => [source, target])) end.links++;
const simulation = forceSimulation(nodes)
  .force('link', forceLink(links).distance(12))
  .force('charge', forceManyBody().strength(-12).theta(1.4))
  .force('x', forceX().strength(0.05))
  .force('y', forceY().strength(0.08))
  .alphaDecay(0.04)
  .stop();

const scene = new Scene();
const edges = links.map(() => scene.stroke(new Path(), '#626a7a60', { nonScaling: true, pickable: false }));
const positions = new Float32Array(2 * COUNT);
const scales = nodes.map((node) => 1 + Math.sqrt(node.links));
const dots = scene.instances(new Path().arc(0, 0, 1, 0, 7), '#c8402f', { positions, scales });
const style = {
  font,
  size: 11,
  align: 'center',
  halo: { paint: 'white', width: 2 },
  fixedSize: true,
  pickable: false,
} as const;
// Where labels collide, the node with more links keeps its own.
const names = scene.group({ declutter: true });
const labels = nodes.map(({ links }, i) => names.add(new Text(`Node ${i}`, { ...style, priority: links })));

const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, scene, { background: 'white' });
// Zooming in brings out the labels of ever smaller nodes.
viewport.on('view', () => {
  for (const [i, label] of labels.entries()) {
    const isShown = scales[i] * viewport.scale > 4;
    if (label.visible !== isShown) label.visible = isShown;
  }
});
viewport.fit({ xMin: -900, yMin: -700, xMax: 900, yMax: 700 });

function nodeAt({ source }: ScenePointerEvent): Node | undefined {
  const tolerance = source.pointerType === 'touch' ? 8 : 4;
  return nodes[dots.nearestIndex(source.offsetX, source.offsetY, { view: viewport.view, tolerance }) ?? -1];
}

let held: Node | undefined;
addTooltip(viewport, (event) => {
  const node = held ?? nodeAt(event);
  return node && `Node ${node.index} has ${node.links} ${node.links === 1 ? 'link' : 'links'}`;
});
viewport.on('down', (event) => {
  held = nodeAt(event);
  if (held) event.source.preventDefault();
});
viewport.on('move', ({ x, y }) => {
  if (held) Object.assign(held, { fx: x, fy: y });
  if (held) simulation.alpha(0.2);
});
viewport.on('up', () => {
  if (held) Object.assign(held, { fx: undefined, fy: undefined });
  held = undefined;
});

loaded(renderer);
for (;;) {
  if (simulation.alpha() > 0.01) {
    simulation.tick();
    for (const [i, { source, target }] of links.entries())
      edges[i].path.beginPath().moveTo(source.x, source.y).lineTo(target.x, target.y);
    for (const [i, { x, y }] of nodes.entries()) {
      positions.set([x, y], 2 * i);
      labels[i].transform = [1, 0, 0, 1, x, y - scales[i]];
    }
    dots.update();
  }
  await nextFrame(renderer);
}
