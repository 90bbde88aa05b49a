// The CPU fallback's picture of one canvas. Like a framebuffer, it is moved by a pan and redrawn only where it has changed.
import type { Rect } from '../base/rect.js';
import { TILE } from '../base/tiles.js';
import { History, lookOf } from '../plan/history.js';
import type { FrameSettings } from '../plan/options.js';
import { panesOf } from '../plan/panes.js';
import type { FilterCache } from '../prepare/filter-cache.js';
import type { Scene } from '../scene/scene.js';
import { PLAN_ON_HOST } from './compositor.js';
import { drawWindow, partPixels } from './window.js';

/** A window as bands of whole tiles that have about `pixels` each. */
function bandsOf(window: Rect, pixels: number): Rect[] {
  const step = TILE * Math.ceil(pixels / (window.xMax - window.xMin) / TILE);
  const bands: Rect[] = [];
  for (let y = window.yMin; y < window.yMax; y += step)
    bands.push({ ...window, yMin: y, yMax: Math.min(y + step, window.yMax) });
  return bands;
}

export class KeptPicture {
  /** Straight RGBA8. */
  words = new Int32Array(0);
  private readonly history = new History();

  /** Brings the picture up to date, and returns the windows that it drew. Without a `filterCache`, it builds on no earlier frame. */
  draw(scene: Scene, settings: FrameSettings, filterCache: FilterCache | undefined): Rect[] {
    const { history } = this;
    const { width, height } = settings;
    scene.refresh();
    const panes = panesOf(settings, Infinity);
    const look = lookOf(scene, settings);
    const isKept = panes.length === 1 && filterCache !== undefined;
    const update = isKept ? history.updateFor(scene, look, panes[0]) : undefined;
    history.forget();
    if (this.words.length !== width * height) this.words = new Int32Array(width * height);
    // The pixels that wrap round from one row to the next land in the strips that have come into view.
    const offset = update ? update.shift.y * width + update.shift.x : 0;
    if (offset !== 0) this.words.copyWithin(Math.max(offset, 0), Math.max(-offset, 0));
    filterCache?.startFrame();
    const planning = { ...PLAN_ON_HOST, filterCache, isPartial: Boolean(update) };
    const lists = panes.flatMap((pane) =>
      (update?.windows ?? [pane.space.pane])
        .flatMap((window) => bandsOf(window, partPixels(scene, settings)))
        .flatMap((band) => drawWindow(scene, settings, pane, band, this.words, { planning })),
    );
    if (isKept)
      history.remember(
        scene,
        look,
        update,
        lists.map((list) => ({ list, sources: [] })),
      );
    return lists.map(({ window }) => window);
  }
}
