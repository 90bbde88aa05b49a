import { geoPath } from 'd3-geo';
import { createRenderer, Path, Scene, type Shape } from 'pochoir';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'us-atlas/counties-albers-10m.json?url';
import { find, onNextFrame } from '../shared/page.js';
import { PanZoom } from '../shared/pointer.js';

const canvas = find<HTMLCanvasElement>('canvas');
const renderer = await createRenderer({ fallback: 'cpu' });
const atlas: Topology = await (await fetch(atlasUrl)).json();

const scene = new Scene();
const map = scene.group({ seamless: true });
const names = new Map<Shape | undefined, string>();
for (const county of feature(atlas, atlas.objects.counties as GeometryCollection<{ name: string }>).features) {
  const path = new Path();
  geoPath(null, path as unknown as CanvasRenderingContext2D)(county);
  const size = Math.min(Math.max(Math.log(geoPath().area(county) / 20) / 4, 0), 1);
  names.set(map.fill(path, `oklch(${0.9 - 0.38 * size} 0.13 ${95 - 85 * size})`), county.properties.name);
}
const highlight = scene.stroke(new Path(), 'white', { width: 2, join: 'round', nonScaling: true });

const redraw = onNextFrame(() => renderer.render(scene, canvas, { view: camera.view, background: '#1f2430' }));
const camera = new PanZoom(canvas, redraw);
camera.fit(975, 610);
redraw();

canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
  highlight.visible = false;
  const county = scene.hitTest(offsetX, offsetY, { view: camera.view });
  if (county) Object.assign(highlight, { path: county.path, visible: true });
  find('output').textContent = names.get(county) ?? '';
  redraw();
});
find<HTMLInputElement>('input').addEventListener('change', ({ target }) => {
  map.seamless = (target as HTMLInputElement).checked;
  redraw();
});
