import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type GeoPath, geoEquirectangular, geoIdentity, geoPath } from 'd3-geo';
import opentype from 'opentype.js';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { type Drawing, type Item, type Outline, record, SIZE } from './drawing.js';
import { seededRandom } from './random.js';

export function packageFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}

function randomColor(random: () => number, alpha: number): Item['color'] {
  const channel = (): number => 30 + Math.floor(random() * 200);
  return [channel(), channel(), channel(), alpha];
}

function map(
  name: string,
  file: string,
  object: string,
  pathFor: (all: GeoJSON.FeatureCollection) => GeoPath,
): Drawing {
  const topology: Topology = JSON.parse(readFileSync(packageFile(file), 'utf8'));
  const all = feature(topology, topology.objects[object] as GeometryCollection);
  const draw = pathFor(all);
  const random = seededRandom(1);
  const outlines = all.features.map((region) =>
    record((sink) => draw.context(sink as CanvasRenderingContext2D)(region)),
  );
  return { name, outlines, items: outlines.map((_, outline) => ({ outline, color: randomColor(random, 255) })) };
}

/** The 3,142 counties of the United States. */
export function counties(): Drawing {
  return map('counties', 'us-atlas/counties-albers-10m.json', 'counties', (all) =>
    geoPath(geoIdentity().fitSize([SIZE, SIZE], all)),
  );
}

/** The world's countries at 1:10m. */
export function world(): Drawing {
  const projection = geoEquirectangular().fitSize([SIZE, SIZE], { type: 'Sphere' }).precision(0);
  return map('world', 'world-atlas/countries-10m.json', 'countries', () => geoPath(projection));
}

function loadFont(): opentype.Font {
  return opentype.parse(new Uint8Array(readFileSync(packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'))).buffer);
}

const PROSE =
  'A pochoir is a stencil: cut 26 letters and 10 digits from zinc, lay the sheet flat, and brush Quick Vivid Jet-black gouache over it (exactly). ';

/** 10,000 glyphs at 12 px. Each letter's outline is shared. */
export function text(): Drawing {
  const font = loadFont();
  const letters = [...new Set(PROSE)];
  const outlines = letters.map((letter) =>
    record((sink) => {
      const path = font.charToGlyph(letter).getPath(0, 0, 12);
      path.fill = null;
      path.draw({ ...sink, beginPath() {} } as CanvasRenderingContext2D);
    }),
  );
  const items: Item[] = [];
  for (let i = 0, x = 2, y = 11; items.length < 10_000; i++) {
    const letter = PROSE[i % PROSE.length];
    if (letter !== ' ') items.push({ outline: letters.indexOf(letter), color: [20, 20, 30, 255], offset: [x, y] });
    x += ((font.charToGlyph(letter).advanceWidth ?? 0) * 12) / font.unitsPerEm;
    if (x > SIZE - 12) [x, y] = [2, y + 13.9];
  }
  return { name: 'text', outlines, items };
}

/** Translucent self-crossing shapes of four cubics, about 120 px wide. */
export function blobs(count = 1000): Drawing {
  const random = seededRandom(2);
  const outlines = Array.from({ length: count }, () =>
    record((sink) => {
      const centre = [random() * SIZE, random() * SIZE];
      const point = (): [number, number] => [centre[0] + (random() - 0.5) * 160, centre[1] + (random() - 0.5) * 160];
      const start = point();
      sink.moveTo(...start);
      for (let i = 0; i < 4; i++) sink.bezierCurveTo(...point(), ...point(), ...(i < 3 ? point() : start));
      sink.closePath();
    }),
  );
  return {
    name: 'blobs',
    outlines,
    items: outlines.map((_, outline) => ({ outline, color: randomColor(random, 128) })),
  };
}

/** A noisy signal as one stroked line. */
export function chart(points = 100_000): Drawing {
  const random = seededRandom(3);
  const line: Outline = record((sink) => {
    for (let i = 0, drift = 0; i < points; i++) {
      drift = 0.9995 * drift + (random() - 0.5) * 6;
      sink[i === 0 ? 'moveTo' : 'lineTo'](
        12 + (1000 * i) / points,
        SIZE / 2 + 250 * Math.sin((9 * i) / points) + drift,
      );
    }
  });
  return { name: 'chart', outlines: [line], items: [{ outline: 0, color: [30, 90, 200, 255], strokeWidth: 1.5 }] };
}
