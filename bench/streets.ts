// A street map of Chicago from real vector tiles, built as a map app would build it.
import { readFileSync } from 'node:fs';
import { VectorTile, type VectorTileFeature } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { Path, Scene } from 'pochoir';
import { type Font, Text } from 'pochoir/text';
import { packageFile } from './drawings.js';

export const TILE_PIXELS = 512;
export const TILE_ROWS = 6;
const POLYGON = 3;
const AREAS = { landuse: '#dfe8d0', water: '#a8cbe8', building: '#d9d2c8' };
const ROAD_WIDTHS: Record<string, number> = { motorway: 5, trunk: 4, primary: 3.5, secondary: 3 };
const DASHED = ['path', 'major_rail', 'minor_rail', 'service_rail'];

function pathOf(feature: VectorTileFeature, lines = feature.loadGeometry()): Path {
  const path = new Path();
  const scale = TILE_PIXELS / feature.extent;
  for (const [first, ...rest] of lines) {
    path.moveTo(scale * first.x, scale * first.y);
    for (const { x, y } of rest) path.lineTo(scale * x, scale * y);
  }
  return path;
}

/** Reads a tile. It gives the features of each layer, and an empty scene in the tile's place. */
function openTile(column: number, row: number): { featuresOf(layer: string): VectorTileFeature[]; scene: Scene } {
  const file = packageFile(`@mapbox/mvt-fixtures/real-world/chicago/13-${2098 + column}-${3042 + row}.mvt`);
  const { layers } = new VectorTile(new PbfReader(readFileSync(file)));
  return {
    featuresOf: (name) => Array.from({ length: layers[name]?.length ?? 0 }, (_, i) => layers[name].feature(i)),
    scene: new Scene({ transform: [1, 0, 0, 1, column * TILE_PIXELS, row * TILE_PIXELS] }),
  };
}

/** One tile, in its place: its areas, the casings of its roads, the roads, and dashed paths and railways. */
export function streetTile(column: number, row: number): Scene {
  const { featuresOf, scene } = openTile(column, row);
  for (const [name, color] of Object.entries(AREAS))
    for (const feature of featuresOf(name)) scene.fill(pathOf(feature), color);
  const roads = featuresOf('road')
    .filter(({ type }) => type !== POLYGON)
    .map((feature) => ({ path: pathOf(feature), kind: String(feature.properties.class) }));
  const style = { join: 'round', nonScaling: true } as const;
  for (const [more, color] of [
    [1.5, '#b8b0a4'],
    [0, 'white'],
  ] as const)
    for (const { path, kind } of roads)
      if (!DASHED.includes(kind))
        scene.stroke(path, color, { ...style, cap: 'round', width: (ROAD_WIDTHS[kind] ?? 1.5) + more });
  for (const { path, kind } of roads)
    if (DASHED.includes(kind)) scene.stroke(path, '#8a8278', { ...style, dash: [3, 2] });
  return scene;
}

/** The names of one tile, in its place: each road's along its longest part, and the places', which come first. */
export function streetLabels(column: number, row: number, font: Font): Scene {
  const { featuresOf, scene } = openTile(column, row);
  const style = { font, size: 11, align: 'center', baseline: 'middle', halo: { paint: 'white', width: 1.5 } } as const;
  for (const road of featuresOf('road_label').filter(({ properties }) => properties.name)) {
    const [along] = road
      .loadGeometry()
      .map((line) => pathOf(road, [line]))
      .sort((a, b) => b.length() - a.length());
    scene.add(new Text(String(road.properties.name), { ...style, along, fixedGlyphs: true }));
  }
  for (const place of featuresOf('place_label')) {
    const [[{ x, y }]] = place.loadGeometry();
    const transform = [1, 0, 0, 1, (x * TILE_PIXELS) / place.extent, (y * TILE_PIXELS) / place.extent];
    scene.add(new Text(String(place.properties.name), { ...style, size: 15, fixedSize: true, priority: 1, transform }));
  }
  return scene;
}
