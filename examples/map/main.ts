import { geoPath } from 'd3-geo';
import { createRenderer, Path, Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { type ScenePointerEvent, Viewport } from 'pochoir/viewport';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'us-atlas/counties-albers-10m.json?url';
import { font } from '../shared/font.js';
import { find } from '../shared/page.js';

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

function nameOf(place: Place, size: number): Text {
  const [x, y] = geoPath().centroid(place);
  const style = { font, size, paint: NIGHT, align: 'center', halo: { paint: 'white', width: 1.5 } } as const;
  const priority = geoPath().area(place);
  return new Text(place.properties.name, { ...style, priority, fixedSize: true, transform: [1, 0, 0, 1, x, y] });
}

for (const state of placesOf('states')) names.add(nameOf(state, 13));
for (const county of placesOf('counties')) {
  const path = new Path();
  geoPath(null, path)(county);
  if (!path.bounds()) continue;
  const size = Math.min(Math.max(Math.log(geoPath().area(county) / 20) / 4, 0), 1);
  map.fill(path, `oklch(${0.9 - 0.38 * size} 0.13 ${95 - 85 * size})`, { data: county.properties.name });
  countyNames.add(nameOf(county, 10));
}

const viewport = new Viewport(find('canvas'), await createRenderer({ fallback: 'cpu' }), scene, { background: NIGHT });
viewport.on('view', () => {
  const isClose = viewport.scale > 2.5;
  if (countyNames.visible !== isClose) countyNames.visible = isClose;
});
viewport.fit({ xMin: 0, yMin: 0, xMax: 975, yMax: 610 });

function point({ shape }: ScenePointerEvent): void {
  if (shape && shape.path !== highlight.path) highlight.path = shape.path;
  highlight.visible = Boolean(shape);
  find('output').textContent = shape?.data ?? '';
}
viewport.on('move', point);
viewport.on('tap', point);
find<HTMLInputElement>('input').addEventListener('change', ({ target }) => {
  map.seamless = (target as HTMLInputElement).checked;
});
