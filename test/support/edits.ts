import { imagePaint, linearGradient, Path, Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { pathOf, rect } from './pixels.js';

export const EDITED_SIZE = { width: 200, height: 160 };

const isGroup = (node) => 'children' in node;

/** A scene made anew through the public API, with paths of its own, so that nothing of its history is left. */
export function rebuilt(scene) {
  const optionsOf = ({ transform, opacity, visible, fixedSize, blend, shadows, priority }) => ({
    transform,
    opacity,
    visible,
    fixedSize,
    blend,
    shadows,
    priority,
  });
  const groupOptions = (group) => ({
    ...optionsOf(group),
    seamless: group.seamless,
    filter: group.filter,
    backdropFilter: group.backdropFilter,
    declutter: group.declutter,
    clip: group.clip && { ...group.clip, path: new Path(group.clip.path) },
  });
  const copy = (from, to) => {
    if (from.data?.mask) copy(from.data.mask, to.mask());
    for (const node of from.children) {
      if (isGroup(node)) copy(node, to.group(groupOptions(node)));
      else if ('text' in node) to.add(node.clone());
      else if (node.data?.positions)
        to.instances(new Path(node.path), node.paint, { ...optionsOf(node), ...node.data });
      else to[node.style.kind](new Path(node.path), node.paint, { ...node.style, ...optionsOf(node) });
    }
    return to;
  };
  return copy(scene, new Scene(groupOptions(scene)));
}

/** Makes random edits of every kind to a scene and a view. With a font, it makes labels and effects too. */
export function editor(random, filler, font) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const scene = new Scene();
  const state = { scene, view: [1, 0, 0, 1, 0, 0] };
  const shared = [new Path().arc(0, 0, 7, 0, 7), rect(-4, -4, 9, 9)];
  const image = imagePaint(
    { width: 2, height: 2, data: Uint8Array.from({ length: 16 }, () => 256 * random()) },
    { repeat: 'repeat', transform: [3, 0, 0, 3, 0, 0] },
  );
  const point = () => [30 * random() - 15, 30 * random() - 15];
  const path = () =>
    pick([
      () => pick(shared),
      () => pathOf([[point(), point(), point(), point()]]),
      () => new Path().moveTo(...point()).bezierCurveTo(...point(), ...point(), ...point()),
    ])();
  const color = () => `hsl(${Math.floor(360 * random())} 70% 50% / ${pick([1, 1, 0.5])})`;
  const paint = () =>
    pick([
      color,
      color,
      color,
      () => image,
      () =>
        linearGradient({
          from: [-9, 0],
          to: [9, 4],
          stops: [
            [0, color()],
            [1, color()],
          ],
        }),
    ])();
  const transform = (reach = 1) => {
    const [scale, angle] = [0.6 + random(), pick([0, 0, 7 * random()])];
    return [
      scale * Math.cos(angle),
      scale * Math.sin(angle),
      -scale * Math.sin(angle),
      scale * Math.cos(angle),
      200 * reach * random(),
      160 * reach * random(),
    ];
  };
  const nodes = (group = scene) => group.children.flatMap((node) => (isGroup(node) ? [node, ...nodes(node)] : [node]));
  const some = (test) => pick(nodes().filter((node) => node.id !== 'filler' && test(node)));
  const [node, shape, group] = [
    () => some(() => true),
    () => some((other) => !isGroup(other) && !('text' in other)),
    () => some(isGroup),
  ];
  const parent = () => pick([scene, group() ?? scene]);
  const set = (target, values) => target && Object.assign(target, values);
  const holds = (outer, inner) => inner && (inner === outer || holds(outer, inner.parent));
  const removed = [];
  for (let i = 0; i < filler; i++)
    scene.fill(shared[i % 2], '#8884', { id: 'filler', transform: [0.2, 0, 0, 0.2, 200 * random(), 160 * random()] });

  const edits = {
    fill: () =>
      parent().fill(path(), paint(), {
        transform: transform(),
        rule: pick(['nonzero', 'evenodd']),
        antialias: random() > 0.1,
      }),
    stroke: () =>
      parent().stroke(path(), paint(), {
        transform: transform(),
        width: 4 * random(),
        join: pick(['round', 'miter']),
        nonScaling: random() < 0.3,
      }),
    group: () =>
      parent()
        .group({ transform: transform(0.2) })
        .fill(path(), paint(), { transform: transform() }),
    instances() {
      const data = {
        positions: Float32Array.from({ length: 20 }, () => 60 * random()),
        scales: Float32Array.from({ length: 10 }, random),
      };
      parent().instances(pick(shared), color(), { ...data, data, transform: transform(0.6) });
    },
    update() {
      const dots = some((other) => other.data?.positions);
      dots?.data.positions.fill(60 * random(), 3, 5);
      for (const other of nodes()) if (dots && other.data === dots.data) other.update();
    },
    paint: () => set(shape(), { paint: paint() }),
    transform: () => set(shape(), { transform: transform() }),
    shift: () => {
      for (const node of [shape(), shape(), group()])
        if (node) node.transform = [...node.transform.slice(0, 4), ...transform(0.5).slice(4)];
    },
    moveGroup: () => set(group(), { transform: transform(0.2) }),
    opacity: () => set(node(), { opacity: pick([0, 0.4, 1, 1]) }),
    visible: () => set(node(), { visible: random() < 0.7 }),
    fixedSize: () => set(node(), { fixedSize: random() < 0.4 }),
    path: () => set(shape(), { path: path() }),
    extend: () => shape()?.path.lineTo(...point()),
    redraw: () =>
      shape()
        ?.path.beginPath()
        .arc(...point(), 6, 0, 5),
    restyle: () => shape()?.restyle({ width: 3 * random(), dash: pick([[], [4, 2]]) }),
    remove: () => removed.push(node()) && removed.at(-1)?.remove(),
    removeFiller: () => pick(scene.children)?.remove(),
    restore: () => removed.at(-1) && !removed.at(-1).parent && scene.add(removed.pop()),
    reorder() {
      const [moved, to] = [node(), parent()];
      if (moved && !holds(moved, to)) to.add(moved, { before: pick(to.children) });
    },
    clone: () => shape() && parent().add(shape().clone()),
    clear: () => random() < 0.2 && group()?.clear(),
    clip: () => set(group(), { clip: pick([undefined, rect(10, 10, 150, 110), new Path().arc(90, 70, 70, 0, 7)]) }),
    extendClip: () => group()?.clip?.path.lineTo(200 * random(), 0),
    blend: () => set(group(), { blend: pick(['normal', 'normal', 'multiply', 'destination-out', 'lighter']) }),
    seamless: () => set(group(), { seamless: random() < 0.5 }),
    filter: () => set(group(), { filter: pick(['none', 'none', 'blur(1px)', 'drop-shadow(4px 3px 5px red)']) }),
    mask() {
      const masked = group();
      if (!masked) return;
      masked.data ??= { mask: masked.mask() };
      masked.data.mask.fill(new Path().arc(200 * random(), 160 * random(), 70, 0, 7), '#fffc');
    },
    view() {
      const [scale, angle] = [2 ** (3 * random() - 1.5), pick([0, 0.3])];
      state.view = [
        scale * Math.cos(angle),
        scale * Math.sin(angle),
        -scale * Math.sin(angle),
        scale * Math.cos(angle),
        100 - 100 * scale,
        80 - 80 * scale,
      ];
    },
  };
  const shadow = () => ({
    x: 4 * random(),
    y: 3,
    blur: pick([0, 5]),
    spread: pick([-1, 0, 2]),
    color: color(),
    inset: random() < 0.3,
  });
  const roads = [];
  const effects = {
    shadows: () => set(node(), { shadows: pick([[], [shadow()], [shadow(), shadow()]]) }),
    shapeBlend: () => set(shape(), { blend: pick(['normal', 'multiply', 'destination-out']) }),
    aligned: () =>
      parent().stroke(path(), paint(), { transform: transform(), width: 3, align: pick(['inside', 'outside']) }),
    backdrop: () =>
      set(group(), { backdropFilter: pick(['none', 'blur(2px)', 'invert(1)']), clip: rect(30, 30, 80, 60) }),
    openClip: () => set(group(), { clip: { path: rect(10, 10, 150, 110), isolate: false } }),
    declutter: () => set(pick([scene, group()]), { declutter: random() < 0.8 }),
    priority: () => set(node(), { priority: random() }),
    label: () => parent().add(new Text('Label', { font, size: 22, fixedSize: true, transform: transform(0.5) })),
    road() {
      roads.push(new Path().moveTo(10, 160 * random()).quadraticCurveTo(100, 160 * random(), 190, 160 * random()));
      parent().add(new Text('High Road', { font, size: 11, along: roads.at(-1), fixedGlyphs: true, align: 'center' }));
    },
    extendRoad: () => pick(roads)?.lineTo(260, 160 * random()),
  };
  if (font) Object.assign(edits, effects);
  const kinds = [...Object.keys(edits), 'fill', 'fill', 'stroke', 'group', ...Object.keys(font ? effects : {})];
  state.edit = () => {
    const kind = pick(kinds);
    edits[kind]();
    return kind;
  };
  return state;
}
