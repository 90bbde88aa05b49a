/** A rectangle of whole pixels. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The longest side that one plan covers. It bounds the coordinates that reach f32. */
const MAX_PANE_SIDE = 4096;

/** Cuts a picture into even panes, each of at most `maxPixels` if a pane one row high allows it. */
export function panesOf(width: number, height: number, maxPixels = Infinity): Area[] {
  const even = (side: number, most: number): number => Math.ceil(side / Math.ceil(side / most));
  const paneWidth = even(width, MAX_PANE_SIDE);
  const paneHeight = even(height, Math.max(1, Math.min(MAX_PANE_SIDE, Math.floor(maxPixels / paneWidth))));
  const panes: Area[] = [];
  for (let y = 0; y < height; y += paneHeight) {
    for (let x = 0; x < width; x += paneWidth) {
      panes.push({ x, y, width: Math.min(paneWidth, width - x), height: Math.min(paneHeight, height - y) });
    }
  }
  return panes;
}
