import { pathOf } from './pixels.js';

/**
 * The area average of an ideal picture in premultiplied RGBA from 0 to 255, by a method that the renderer does not use.
 *
 * A node is `{ contour, rule, color }` or `{ children, opacity, clip }`. The whole picture is cut into level slabs as
 * in `exactAreas`, and each stretch between two edges of a slab's middle scanline is composited by itself.
 */
export function idealPicture(root, width, height) {
  const polygons = [];
  const gather = (node) =>
    node.children ? [node.clip ?? [], node.children].flat().forEach(gather) : polygons.push(node);
  gather(root);
  const edges = polygons
    .flatMap((polygon) => polygon.contour.map((p, i, all) => [...p, ...all[(i + 1) % all.length], polygon]))
    .filter((edge) => edge[1] !== edge[3]);
  const cuts = new Set(Array.from({ length: height + 1 }, (_, y) => y));
  const cut = (y) => y > 0 && y < height && cuts.add(y);
  edges.forEach(([x0, y0, x1, y1], i) => {
    cut(y0);
    cut(y1);
    for (let x = Math.ceil(Math.min(x0, x1)); x < Math.max(x0, x1); x++) cut(y0 + ((y1 - y0) * (x - x0)) / (x1 - x0));
    for (const [u0, v0, u1, v1] of edges.slice(0, i)) {
      const t = ((u0 - x0) * (v1 - v0) - (v0 - y0) * (u1 - u0)) / ((x1 - x0) * (v1 - v0) - (y1 - y0) * (u1 - u0));
      const y = y0 + t * (y1 - y0);
      if (t > 0 && t < 1 && y > Math.min(v0, v1) && y < Math.max(v0, v1)) cut(y);
    }
  });
  const holds = ({ winding, rule }) => (rule === 'evenodd' ? winding % 2 : winding) !== 0;
  const colorOf = ({ children, opacity = 1, clip }) => {
    const sum = [0, 0, 0, 0];
    for (let i = clip && !holds(clip) ? -1 : children.length - 1; i >= 0 && sum[3] < 1; i--) {
      const child = children[i];
      const color = child.children ? colorOf(child) : holds(child) && child.color;
      if (color) for (let channel = 0, left = 1 - sum[3]; channel < 4; channel++) sum[channel] += left * color[channel];
    }
    return sum.map((value) => value * opacity);
  };
  const picture = new Float64Array(4 * width * height);
  const levels = [...cuts].sort((a, b) => a - b);
  for (let slab = 1; slab < levels.length; slab++) {
    const [y, thickness] = [(levels[slab - 1] + levels[slab]) / 2, levels[slab] - levels[slab - 1]];
    if (thickness < 1e-9) continue;
    for (const polygon of polygons) polygon.winding = 0;
    const hits = edges
      .filter((edge) => edge[1] <= y !== edge[3] <= y)
      .map(([x0, y0, x1, y1, polygon]) => [x0 + ((x1 - x0) * (y - y0)) / (y1 - y0), Math.sign(y1 - y0), polygon])
      .sort((a, b) => a[0] - b[0]);
    for (let i = 0; i + 1 < hits.length; i++) {
      hits[i][2].winding += hits[i][1];
      const [left, right] = [Math.max(hits[i][0], 0), Math.min(hits[i + 1][0], width)];
      const color = left < right && colorOf(root);
      for (let x = Math.floor(left); color && x < right; x++)
        for (let channel = 0; channel < 4; channel++)
          picture[4 * (Math.floor(y) * width + x) + channel] +=
            255 * color[channel] * thickness * (Math.min(right, x + 1) - Math.max(left, x));
    }
  }
  return picture;
}

/** Adds to a group what such a node holds. */
export function addTo(group, { children }) {
  for (const { contour, rule, color, opacity, clip, ...rest } of children) {
    if (!contour)
      addTo(group.group({ opacity, clip: clip && { path: pathOf([clip.contour]), rule: clip.rule } }), rest);
    else
      group.fill(
        pathOf([contour]),
        `color(srgb ${color
          .slice(0, 3)
          .map((value) => value / color[3])
          .join(' ')} / ${color[3]})`,
        { rule },
      );
  }
  return group;
}
