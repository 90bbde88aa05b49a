// Keeps the members of a group in step with a list of items. Neighbouring items under one clip share a group for it.
import type { Group } from '../scene/group.js';
import type { Clip } from './clip.js';
import type { Item } from './items.js';
import type { Node } from './sources.js';

/** The group for one clip. */
interface Holder {
  readonly group: Group;
  readonly clip?: Clip;
  readonly outer?: Holder;
  members: number;
  /** Its topmost member, if that is another clip's group. */
  top: Holder | undefined;
}

interface Shown {
  readonly item: Item;
  readonly node: Node;
  readonly holder: Holder;
}

export class Nodes {
  private shown: Shown[] = [];
  private readonly root: Holder;

  constructor(group: Group) {
    this.root = { group, members: 0, top: undefined };
  }

  /** The first `unchanged` items must be those of the last call. Nodes stay for as long as items have only been dropped. */
  show(items: readonly Item[], unchanged = 0): void {
    const before = this.shown.splice(unchanged);
    let next = unchanged;
    if (unchanged === 0 && !before.some(({ item }) => item === items[0])) this.clear();
    else {
      for (const shown of before) {
        if (shown.item !== items[next]) remove(shown.node, shown.holder);
        else next = this.shown.push(shown);
      }
    }
    for (; next < items.length; next++) this.append(items[next]);
  }

  private clear(): void {
    if (this.root.members > 0) this.root.group.clear();
    Object.assign(this.root, { members: 0, top: undefined });
  }

  private append(item: Item): void {
    const holder = this.holderFor(item.clip);
    holder.members++;
    holder.top = undefined;
    const node = item.source.addTo(holder.group, item.opacity, item.blend);
    if (item.blend === 'destination-out') node.pickable = false;
    this.shown.push({ item, node, holder });
  }

  private holderFor(clip: Clip): Holder {
    if (!clip.outer) return this.root;
    const outer = this.holderFor(clip.outer);
    if (outer.top?.clip !== clip) {
      const group = outer.group.group({ clip: { path: clip.path, rule: clip.rule, isolate: false } });
      outer.top = { group, clip, outer, members: 0, top: undefined };
      outer.members++;
    }
    return outer.top;
  }
}

function remove(node: Node, holder: Holder): void {
  node.remove();
  if (holder.top?.group === node) holder.top = undefined;
  if (--holder.members === 0 && holder.outer) remove(holder.group, holder.outer);
}
