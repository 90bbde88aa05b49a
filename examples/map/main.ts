import { geoPath } from 'd3-geo';
import { createRenderer, Path, Scene, type Shape } from 'pochoir';
import { Text } from 'pochoir/text';
import { Viewport } from 'pochoir/viewport';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'us-atlas/counties-albers-10m.json?url';
import { font } from '../shared/font.js';
import { find, loaded } from '../shared/page.js';

type Place = GeoJSON.Feature<GeoJSON.Geometry, { name: string }>;

const NIGHT = '#1f2430';
const atlas: Topology = await (await fetch(atlasUrl)).json();
const placesOf = (name: string): Place[] =>
  feature(atlas, atlas.objects[name] as GeometryCollection<{ name: string }>).features;

const scene = new Scene();
const map = scene.group({ seamless: true });
const highlight = scene.stroke(new Path(), 'white', { width: 2, join: 'round', nonScaling: true, pickable: false });
// Where names collide, the larger place keeps its own.
const names = scene.group({ declutter: true, pickable: false });
const countyNames = names.group();

function nameOf(place: Place, size: number, priority: number): Text {
  const [x, y] = geoPath().centroid(place);
  const style = { font, size, paint: NIGHT, align: 'center', halo: { paint: 'white', width: 1.5 } } as const;
  return new Text(place.properties.name, { ...style, priority, fixedSize: true, transform: [1, 0, 0, 1, x, y] });
}

const states = placesOf('states');
for (const state of states) names.add(nameOf(state, 12, 1e6 + geoPath().area(state)));
for (const county of placesOf('counties')) {
  const [path, area] = [new Path(), geoPath().area(county)];
  geoPath(null, path)(county);
  const size = Math.min(Math.max(Math.log(area / 20) / 4, 0), 1);
  // A county's code starts with that of its state.
  const state = states.find(({ id }) => `${county.id}`.startsWith(`${id}`));
  const data = `${county.properties.name}, ${state?.properties.name}`;
  map.fill(path, `oklch(${0.9 - 0.38 * size} 0.13 ${95 - 85 * size})`, { data });
  if (area > 0) countyNames.add(nameOf(county, 10, area));
}

const [canvas, renderer] = [find<HTMLCanvasElement>('canvas'), await createRenderer({ fallback: 'cpu' })];
const viewport = new Viewport(canvas, renderer, scene, { background: NIGHT, minScale: 0.2, maxScale: 200 });

function choose(county: Shape | undefined): void {
  if (county?.data === find('output').textContent) return;
  highlight.path = county?.path ?? new Path();
  find('output').textContent = county?.data ?? '';
}

// With the keyboard, the middle of the map takes the place of the pointer.
let usesKeys = false;
function chooseMiddle(): void {
  usesKeys = canvas.matches(':focus-visible');
  const options = { view: viewport.view, tolerance: 40 };
  if (usesKeys) choose(scene.nearest(canvas.clientWidth / 2, canvas.clientHeight / 2, options));
}
for (const type of ['focus', 'keydown']) canvas.addEventListener(type, chooseMiddle);
canvas.addEventListener('pointermove', () => (usesKeys = false), { capture: true });
viewport.on('move', ({ shape }) => usesKeys || choose(shape));
viewport.on('tap', ({ shape }) => choose(shape));
viewport.on('leave', ({ source }) => source.pointerType === 'touch' || choose(undefined));
viewport.on('view', () => {
  const isClose = viewport.scale > 2.5;
  if (countyNames.visible !== isClose) countyNames.visible = isClose;
});
find<HTMLInputElement>('input').addEventListener('change', ({ target }) => {
  map.seamless = (target as HTMLInputElement).checked;
});
viewport.fit({ xMin: 0, yMin: 0, xMax: 975, yMax: 610 });
await loaded(renderer);
