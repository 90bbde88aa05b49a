import { createRenderer, type Group, Path, Scene, type Shape } from 'pochoir';
import { combine, type Operation } from 'pochoir/geometry';
import { Text } from 'pochoir/text';
import { Viewport } from 'pochoir/viewport';
import { font } from '../shared/font.js';
import { attempt, element, find, loaded, onFile } from '../shared/page.js';
import { openFile, PAGE, savePng, saveSvg } from './files.js';
import { History, labelOf } from './history.js';

const SHADOW = 'drop-shadow(6px 8px 6px #0007)';
const shapeOf = (path: Path, paint: Shape['paint']): Shape => new Scene().fill(path, paint);
const newBox = (): Shape => shapeOf(new Path().roundRect(0, 0, 220, 160, 18), '#24566b');
const newDisc = (): Shape => shapeOf(new Path().arc(0, 0, 95, 0, 7), '#f0b35a');
const newText = (): Shape => new Text('Edit me', { font, size: 56, paint: '#c8402f' });

// The drawing is a scene of its own, so that it is saved without the page and the selection's frames.
const scene = new Scene();
scene.fill(new Path().rect(0, 0, PAGE.width, PAGE.height), PAGE.background, { pickable: false });
const drawing = scene.add(new Scene());
const frames = scene.stroke(new Path(), '#2f6fed', { width: 1.5, dash: [5, 3], nonScaling: true, pickable: false });
const field = find<HTMLInputElement>('[type=text]');
/** From the bottom up. */
let selected: Group[] = [];

/** Each item is a group, which can be moved and given a shadow, around its content. */
const newItem = (content: Shape | Group, x = 0, y = 0): Group =>
  drawing.group({ transform: [1, 0, 0, 1, x, y] }).add(content).parent as Group;
const itemOf = (node: Shape | Group | undefined): Group | undefined =>
  !node || node.parent === drawing ? (node as Group) : itemOf(node.parent);

function moveBy(item: Group, x: number, y: number): void {
  item.transform = [1, 0, 0, 1, item.transform[4] + x, item.transform[5] + y];
}

newItem(newBox(), 120, 130);
newItem(newDisc(), 340, 280);
newItem(newText(), 470, 160);
const history = new History(drawing);
const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, scene, { background: '#e9e5dc', minScale: 0.1, maxScale: 100 });

function select(items: Group[]): void {
  // A text that has been emptied could never be picked again.
  for (const item of selected) if (!items.includes(item) && !item.bounds()) item.remove();
  selected = (drawing.children as Group[]).filter((item) => items.includes(item));
  frames.path.beginPath();
  for (const box of selected.flatMap((item) => item.bounds() ?? []))
    frames.path.rect(box.xMin - 3, box.yMin - 3, box.xMax - box.xMin + 6, box.yMax - box.yMin + 6);
  field.disabled = !labelOf(selected[0]);
  field.value = labelOf(selected[0])?.text ?? '';
  find('output').textContent = `${selected.length} selected`;
}

/** Adds an item in the middle of the view, a little aside from any that is already there, and selects it. */
function insert(content: Shape | Group): void {
  const middleOf = (node: Shape | Group): number[] => {
    const { xMin = 0, yMin = 0, xMax = 0, yMax = 0 } = node.bounds() ?? {};
    return [(xMin + xMax) / 2, (yMin + yMax) / 2];
  };
  const taken = drawing.children.map(middleOf);
  const step = 20 / viewport.scale;
  let { x, y } = viewport.toScene(viewport.canvas.clientWidth / 2, viewport.canvas.clientHeight / 2);
  // After a few steps down, it starts a new row beside the last, so that it stays in view.
  for (let i = 1; taken.some(([atX, atY]) => Math.hypot(atX - x, atY - y) < step / 2); i++)
    [x, y] = i % 6 ? [x + step, y + step] : [x - 6 * step, y - 5 * step];
  const [ownX, ownY] = middleOf(content);
  select([newItem(content, Math.round(x - ownX), Math.round(y - ownY))]);
}

function combineSelected(operation: Operation): void {
  const items = selected.filter(({ children }) => 'path' in children[0]);
  if (items.length < 2) throw new Error('Select two or more shapes first, with Shift or "Select many"');
  const shapes = items.map(({ children }) => children[0] as Shape);
  const paths = shapes.map(({ path }, i) => new Path().addPath(path, items[i].transform));
  const path = paths.reduce((a, b) => combine(a, b, operation));
  if (!path.bounds()) throw new Error('Nothing would be left of these shapes, so they stay as they are');
  // The result takes the place of the lowest, and keeps a shadow if any had one.
  const result = drawing.add(newItem(shapeOf(path, shapes[0].paint)), { before: items[0] });
  result.filter = items.some(({ filter }) => filter === SHADOW) ? SHADOW : 'none';
  for (const item of items) item.remove();
  select([result]);
}

const actions: Record<string, () => unknown> = {
  Box: () => insert(newBox()),
  Disc: () => insert(newDisc()),
  Text: () => insert(newText()),
  'To front': () => selected.map((item) => drawing.add(item)),
  'To back': () => selected.toReversed().map((item) => drawing.add(item, { before: drawing.children[0] })),
  Shadow: () => selected.map((item) => (item.filter = item.filter === SHADOW ? 'none' : SHADOW)),
  Unite: () => combineSelected('union'),
  Subtract: () => combineSelected('subtract'),
  Intersect: () => combineSelected('intersect'),
  Delete: () => selected.map((item) => item.remove()),
  Undo: () => history.go(-1),
  Redo: () => history.go(1),
  'Save SVG': () => saveSvg(drawing),
  'Save PNG': () => savePng(drawing, renderer),
};

async function edit(action: () => unknown): Promise<void> {
  await attempt(action);
  select(selected);
  history.record();
}

for (const [name, action] of Object.entries(actions))
  find('menu').append(Object.assign(element('button', name), { onclick: () => edit(action) }));
addEventListener('keydown', (event) => {
  const { key, ctrlKey, metaKey, shiftKey, target } = event;
  const withControl = { z: shiftKey ? 'Redo' : 'Undo', y: 'Redo' }[key.toLowerCase()];
  const name = ctrlKey || metaKey ? withControl : target !== field && /^(Delete|Backspace)$/.test(key) && 'Delete';
  if (!name) return;
  event.preventDefault();
  edit(actions[name]);
});
onFile((file) => edit(async () => insert(await openFile(file))));
field.addEventListener('input', () => {
  (labelOf(selected[0]) as Text).text = field.value;
  select(selected);
});
field.addEventListener('change', () => {
  if (!field.value.trim()) select([]);
  history.record();
});

let grip: { x: number; y: number } | undefined;
viewport.on('down', ({ shape, x, y, source }) => {
  // Taking over the press would leave the focus in the field, where the Delete key edits text.
  viewport.canvas.focus({ preventScroll: true });
  const item = itemOf(shape);
  const adds = source.shiftKey || find<HTMLInputElement>('[type=checkbox]').checked;
  if (!item) return select([]);
  if (!selected.includes(item)) select(adds ? [...selected, item] : [item]);
  source.preventDefault();
  grip = { x, y };
});
viewport.on('move', ({ x, y }) => {
  if (!grip) return;
  for (const item of selected) moveBy(item, x - grip.x, y - grip.y);
  grip = { x, y };
  select(selected);
});
viewport.on('up', () => {
  grip = undefined;
  history.record();
});
select([]);
viewport.fit();
await loaded(renderer);
