import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSvg } from 'pochoir/svg';
import { type Matrix, multiply } from '../src/base/matrix.js';
import { CURVE, coordCount, curveAt, LINE, MOVE, type PathData } from '../src/geometry/path-data.js';
import type { Group } from '../src/scene/group.js';
import { Shape } from '../src/scene/shape.js';
import { type Drawing, type Item, type Outline, record, SIZE } from './drawing.js';
import { packageFile } from './drawings.js';

function toOutline({ verbs, verbCount, coords }: PathData): Outline {
  return record((sink) => {
    for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
      if (verbs[i] === MOVE) sink.moveTo(coords[at], coords[at + 1]);
      else if (verbs[i] === LINE) sink.lineTo(coords[at], coords[at + 1]);
      else if (verbs[i] !== CURVE) sink.closePath();
      else {
        // Not every peer has arcs, so all get the cubic through the same middle point.
        const [x0, y0, x1, y1, x2, y2, x3, y3, , weight] = curveAt(coords, at);
        const pull = (4 * weight) / (1 + 3 * weight);
        sink.bezierCurveTo(
          x0 + (x1 - x0) * pull,
          y0 + (y1 - y0) * pull,
          x3 + (x2 - x3) * pull,
          y3 + (y2 - y3) * pull,
          x3,
          y3,
        );
      }
    }
  });
}

/** Adds a file's plain fills, fitted into a square. */
function addFills(drawing: Drawing, file: string, x: number, y: number, side: number): void {
  const { scene, width, height } = parseSvg(readFileSync(file));
  const visit = (group: Group, outer: Matrix): void => {
    for (const node of group.children) {
      const matrix = multiply(outer, node.transform);
      if (!(node instanceof Shape)) visit(node, matrix);
      else if (!node.form.stroke && typeof node.paint === 'string') {
        const outline = drawing.outlines.push(toOutline(node.path.builder.data.transformed(matrix))) - 1;
        const color = node.color.map((channel, i) =>
          Math.round(255 * channel * (i === 3 ? node.opacity : 1)),
        ) as Item['color'];
        drawing.items.push({ outline, color, rule: node.form.rule });
      }
    }
  };
  const scale = side / Math.max(width, height);
  visit(scene, [scale, 0, 0, scale, x, y]);
}

/** The fills of the Ghostscript tiger, which is not shipped here. */
export function tiger(file: string): Drawing {
  const drawing = { name: 'tiger', outlines: [], items: [] };
  addFills(drawing, file, 0, 0, SIZE);
  return drawing;
}

/** A sheet of 16 x 16 Twemoji. */
export function emoji(): Drawing {
  const folder = dirname(packageFile('@twemoji/svg/package.json'));
  const files = readdirSync(folder)
    .filter((name) => /^1f[3-6]\w\w\.svg$/.test(name))
    .sort();
  const drawing = { name: 'emoji', outlines: [], items: [] };
  for (let i = 0; i < 256; i++)
    addFills(drawing, join(folder, files[3 * i]), 64 * (i % 16) + 2, 64 * Math.floor(i / 16) + 2, 60);
  return drawing;
}
