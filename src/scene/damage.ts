// The log of changed places that lets a frame redraw only those.
import { Extent } from './extent.js';

/** Changes that are remembered. Whoever is further behind takes everything as changed. */
const MAX_KEPT = 128;
/** Changes in one go that are kept apart. Any more share one extent. */
const MAX_APART = 48;

/** @internal Where a group's content has changed lately. Each reader keeps the `revision` that it has seen. */
export class Damage {
  revision = 0;
  private recent: Extent[] = [];
  private added = 0;

  /** Starts a round of changes. */
  open(): void {
    this.added = 0;
  }

  add(extent: Extent): void {
    if (extent.isEmpty) return;
    if (this.added++ >= MAX_APART) {
      this.recent[this.recent.length - 1].include(extent);
      return;
    }
    this.revision++;
    if (this.recent.push(new Extent().include(extent)) > 2 * MAX_KEPT) this.recent = this.recent.slice(-MAX_KEPT);
  }

  addEverything(): void {
    this.revision++;
    if (this.recent.length > 0) this.recent = [];
  }

  /** Undefined if anything may have changed. */
  since(revision: number): readonly Extent[] | undefined {
    const count = this.revision - revision;
    return count <= this.recent.length ? this.recent.slice(this.recent.length - count) : undefined;
  }
}
