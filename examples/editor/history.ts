import type { Group, Scene } from 'pochoir';
import { Text } from 'pochoir/text';

/** All that an edit can change of an item. Anything else makes a new item. */
interface ItemState {
  readonly item: Group;
  readonly transform: Group['transform'];
  readonly filter: string;
  readonly text: string | undefined;
}

export const labelOf = (item: Group | undefined): Text | undefined =>
  item?.children.find((node) => node instanceof Text);

const isSame = (a: ItemState, b: ItemState): boolean =>
  a.item === b.item && `${a.transform}` === `${b.transform}` && a.filter === b.filter && a.text === b.text;

/** The states that a drawing has been in, for undo and redo. */
export class History {
  private readonly states: ItemState[][] = [];
  private current = -1;

  constructor(private readonly drawing: Scene) {
    this.record();
  }

  /** Makes one step of all that has changed since the last. */
  record(): void {
    const state = (this.drawing.children as Group[]).map((item) => ({
      item,
      transform: item.transform,
      filter: item.filter,
      text: labelOf(item)?.text,
    }));
    const last = this.states[this.current];
    if (last?.length === state.length && state.every((each, i) => isSame(each, last[i]))) return;
    this.states.splice(++this.current, Infinity, state);
  }

  /** Goes a step back or forth, if there is one. */
  go(step: -1 | 1): void {
    this.record();
    if (!this.states[this.current + step]) return;
    this.current += step;
    this.drawing.clear();
    for (const { item, transform, filter, text } of this.states[this.current]) {
      Object.assign(this.drawing.add(item), { transform, filter });
      if (text !== undefined) (labelOf(item) as Text).text = text;
    }
  }
}
