// CSS's backgrounds and backdrop filters, which the root of a file and the boxes of its labels can have.
import { show } from '../base/check.js';
import { Group } from '../scene/group.js';
import { usedColor } from './colors.js';
import { cssGradient } from './css-gradients.js';
import type { Style } from './styles.js';
import type { TreeBuilder } from './tree.js';
import { type Box, splitAtCommas } from './values.js';
import { boxPath, hasArea } from './viewport.js';
import type { Element } from './xml.js';

export function hasBackground(style: Style): boolean {
  return style['background-color'] !== 'transparent' || style['background-image'] !== 'none';
}

export function addBackground(
  group: Group,
  element: Element,
  style: Style,
  box: Box,
  { styles, document }: TreeBuilder,
): void {
  if (!hasArea(box)) return;
  const color = usedColor(style['background-color'], style);
  if (color !== 'transparent') group.fill(boxPath(box), color);
  for (const image of splitAtCommas(style['background-image']).reverse()) {
    const paint = cssGradient(image, box, style, styles.basis(style));
    if (paint) group.fill(boxPath(box), paint);
    else if (image !== 'none')
      document.warn(element, `is drawn without its background ${show(image)}, which is not supported`);
  }
}

/** The group for a box of a label, with its opacity and its backdrop filter. Figma writes its background blur this way. */
export function boxGroup(element: Element, style: Style, box: Box, { document }: TreeBuilder): Group {
  const group = new Group({ opacity: element.isHtml ? style.opacity : 1 });
  try {
    group.backdropFilter = style['backdrop-filter'];
  } catch {
    document.warnInvalid(element, 'backdrop-filter', style['backdrop-filter']);
  }
  if (group.backdropEffect) group.clip = boxPath(box);
  return group;
}
