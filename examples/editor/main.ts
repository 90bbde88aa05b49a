import { createRenderer, type Group, Path, Scene, type Shape } from 'pochoir';
import { combine } from 'pochoir/geometry';
import { Text } from 'pochoir/text';
import { Viewport } from 'pochoir/viewport';
import { font } from '../shared/font.js';
import { find, onFile } from '../shared/page.js';
import { addFile, PAGE, savePng, saveSvg } from './files.js';

// The drawing is a scene of its own, so that it is saved without the page and the selection's frames.
const scene = new Scene();
scene.fill(new Path().rect(0, 0, PAGE.width, PAGE.height), PAGE.background, { pickable: false });
const drawing = scene.add(new Scene());
const frames = scene.stroke(new Path(), '#2f6fed', { width: 1.5, dash: [5, 3], nonScaling: true, pickable: false });
const field = find<HTMLInputElement>('[type=text]');
let selected: Group[] = [];

/** Each item is a group, which can be moved and given a shadow, around its content. */
const newItem = (x = 280, y = 130): Group => drawing.group({ transform: [1, 0, 0, 1, x, y] });
const itemOf = (node: Shape | Group | undefined): Group | undefined =>
  !node || node.parent === drawing ? (node as Group) : itemOf(node.parent);
const labelOf = (item: Group | undefined): Text | undefined => item?.children.find((node) => node instanceof Text);

function select(items: Group[]): void {
  selected = items;
  frames.path.beginPath();
  for (const box of items.flatMap((item) => item.bounds() ?? []))
    frames.path.rect(box.xMin - 3, box.yMin - 3, box.xMax - box.xMin + 6, box.yMax - box.yMin + 6);
  field.disabled = !labelOf(items[0]);
  field.value = labelOf(items[0])?.text ?? '';
  find('output').textContent = `${items.length} selected`;
}

function combineSelected(operation: Parameters<typeof combine>[2]): void {
  const items = drawing.children.filter(
    (item) => selected.includes(item as Group) && 'path' in (item as Group).children[0],
  ) as Group[];
  if (items.length < 2) throw new Error('Select two or more shapes first, with Shift or "Select many"');
  const shapes = items.map(({ children }) => children[0] as Shape);
  const paths = shapes.map(({ path }, i) => new Path().addPath(path, items[i].transform));
  const result = newItem(0, 0);
  result.fill(
    paths.reduce((a, b) => combine(a, b, operation)),
    shapes[0].paint,
  );
  for (const item of items) item.remove();
  select([result]);
}

const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, scene, { background: '#e9e5dc' });
let grip: { x: number; y: number } | undefined;
viewport.on('down', ({ shape, x, y, source }) => {
  const item = itemOf(shape);
  const adds = source.shiftKey || find<HTMLInputElement>('[type=checkbox]').checked;
  if (!item) return select([]);
  if (!selected.includes(item)) select(adds ? [...selected, item] : [item]);
  source.preventDefault();
  grip = { x, y };
});
viewport.on('move', ({ x, y }) => {
  if (!grip) return;
  for (const item of selected)
    item.transform = [1, 0, 0, 1, item.transform[4] + x - grip.x, item.transform[5] + y - grip.y];
  grip = { x, y };
  select(selected);
});
viewport.on('up', () => {
  grip = undefined;
});
field.addEventListener('input', () => {
  (labelOf(selected[0]) as Text).text = field.value;
  select(selected);
});
onFile(async (file) => select([await addFile(file, newItem)]));

const each = (edit: (item: Group) => unknown) => (): void => void selected.map(edit);
const actions: Record<string, () => unknown> = {
  Box: () => newItem(120, 130).fill(new Path().roundRect(0, 0, 220, 160, 18), '#24566b'),
  Disc: () => newItem(340, 280).fill(new Path().arc(0, 0, 95, 0, 7), '#f0b35a'),
  Text: () => newItem(470, 160).add(new Text('Edit me', { font, size: 56, paint: '#c8402f' })),
  'To front': each((item) => drawing.add(item)),
  'To back': each((item) => drawing.add(item, { before: drawing.children[0] })),
  Shadow: each((item) =>
    Object.assign(item, { filter: item.filter === 'none' ? 'drop-shadow(6px 8px 6px #0007)' : 'none' }),
  ),
  Unite: () => combineSelected('union'),
  Subtract: () => combineSelected('subtract'),
  Intersect: () => combineSelected('intersect'),
  Delete: () => select(selected.flatMap((item) => item.remove() ?? [])),
  'Save SVG': () => saveSvg(drawing),
  'Save PNG': () => savePng(drawing, renderer),
};
for (const [name, onclick] of Object.entries(actions))
  find('menu').append(Object.assign(document.createElement('button'), { textContent: name, onclick }));
for (const name of ['Box', 'Disc', 'Text']) actions[name]();
select([]);
viewport.fit();
