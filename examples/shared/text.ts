import fontUrl from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import { parse } from 'opentype.js';
import { Path } from 'pochoir';

const font = parse(await (await fetch(fontUrl)).arrayBuffer());

/** The outline of a line of text, starting at the origin on its baseline. */
export function textPath(text: string, size: number): Path {
  const path = new Path();
  let x = 0;
  for (const letter of text) {
    const glyph = font.charToGlyph(letter);
    for (const c of glyph.getPath(x, 0, size).commands) {
      if (c.type === 'M') path.moveTo(c.x, c.y);
      else if (c.type === 'L') path.lineTo(c.x, c.y);
      else if (c.type === 'Q') path.quadraticCurveTo(c.x1, c.y1, c.x, c.y);
      else if (c.type === 'C') path.bezierCurveTo(c.x1, c.y1, c.x2, c.y2, c.x, c.y);
      else path.closePath();
    }
    x += ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm;
  }
  return path;
}
