import { geoPath } from 'd3-geo';
import { createRenderer, Path, Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { type ScenePointerEvent, Viewport } from 'pochoir/viewport';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'us-atlas/counties-albers-10m.json?url';
import { font } from '../shared/font.js';
import { find } from '../shared/page.js';

const NIGHT = '#1f2430';
const atlas: Topology = await (await fetch(atlasUrl)).json();
const featuresOf = (name: string) =>
  feature(atlas, atlas.objects[name] as GeometryCollection<{ name: string }>).features;

const scene = new Scene();
const map = scene.group({ seamless: true });
for (const county of featuresOf('counties')) {
  const path = new Path();
  geoPath(null, path)(county);
  const size = Math.min(Math.max(Math.log(geoPath().area(county) / 20) / 4, 0), 1);
  map.fill(path, `oklch(${0.9 - 0.38 * size} 0.13 ${95 - 85 * size})`, { data: county.properties.name });
}
const highlight = scene.stroke(new Path(), 'white', { width: 2, join: 'round', nonScaling: true, pickable: false });
const names = scene.group({ pickable: false });
for (const state of featuresOf('states')) {
  const [x, y] = geoPath().centroid(state);
  const style = { font, size: 11, paint: NIGHT, align: 'center', halo: { paint: 'white', width: 1.5 } } as const;
  names.add(
    new Text(state.properties.name, {
      ...style,
      fixedSize: true,
      transform: [1, 0, 0, 1, x, y],
      data: geoPath().area(state),
    }),
  );
}

const viewport = new Viewport(find('canvas'), await createRenderer({ fallback: 'cpu' }), scene, { background: NIGHT });
// A state is named once it is large enough on the screen.
viewport.on('view', () => {
  for (const name of names.children) name.visible = name.data * viewport.scale ** 2 > 2500;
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
