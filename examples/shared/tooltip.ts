import type { ScenePointerEvent, Viewport } from 'pochoir/viewport';
import { element, find } from './page.js';

const GAP = 12;

/** Shows what `textAt` says of the place under the pointer or a tap. It stays whole, and goes when it would be stale. */
export function addTooltip(viewport: Viewport, textAt: (event: ScenePointerEvent) => string | undefined): void {
  const tooltip = document.body.appendChild(Object.assign(element('div', ''), { role: 'tooltip' }));
  const say = (text = ''): void => {
    tooltip.textContent = text;
    find('output').textContent = text;
  };
  const show = (event: ScenePointerEvent): void => {
    say(textAt(event));
    const { left, top, width } = viewport.canvas.getBoundingClientRect();
    const [{ offsetX, offsetY }, { offsetWidth, offsetHeight }] = [event.source, tooltip];
    const x = Math.max(Math.min(offsetX - offsetWidth / 2, width - offsetWidth), 0);
    const y = offsetY > offsetHeight + GAP ? offsetY - offsetHeight - GAP : offsetY + 2 * GAP;
    tooltip.style.translate = `${scrollX + left + x}px ${scrollY + top + y}px`;
  };
  viewport.on('move', show);
  viewport.on('tap', show);
  // A finger leaves as soon as it has tapped.
  viewport.on('leave', ({ source }) => source.pointerType !== 'touch' && say());
  // A mouse that rests on the canvas is reported again after this.
  viewport.on('view', () => say());
}
