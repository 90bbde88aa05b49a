// What one renderer keeps of the scenes that it draws. Each part goes when the scene lets go of what it was made from.
import type { Space } from '../base/space.js';
import type { Outline } from '../geometry/outline.js';
import type { Group } from '../scene/group.js';
import type { Instances } from '../scene/instances.js';
import { Leaf } from '../scene/members.js';
import { factsOf, type GroupFacts } from './group-facts.js';
import { InstanceRecords } from './instance-records.js';
import { LeafRecords } from './leaf-records.js';
import type { RecordBuffer } from './records.js';
import { type RetainedPath, retain } from './retained.js';

export class SceneCache {
  private readonly records = new WeakMap<Leaf | Instances, RecordBuffer>();
  private readonly retained = new WeakMap<Outline, RetainedPath>();
  private readonly facts = new WeakMap<Group, GroupFacts>();

  factsOf(group: Group): GroupFacts {
    let facts = this.facts.get(group);
    if (facts?.revision !== group.members.revision) {
      facts = factsOf(group);
      this.facts.set(group, facts);
    }
    return facts;
  }

  recordsOf(source: Leaf | Instances): RecordBuffer {
    let records = this.records.get(source);
    if (!records) {
      records = source instanceof Leaf ? new LeafRecords(source) : new InstanceRecords(source);
      this.records.set(source, records);
    }
    return records;
  }

  hasRetained(outline: Outline): boolean {
    return this.retained.has(outline);
  }

  /** The outline must be retainable. */
  retainedPathOf(outline: Outline, space: Space): RetainedPath {
    let path = this.retained.get(outline);
    if (!path?.suits(space)) {
      path = retain(outline, space);
      this.retained.set(outline, path);
    }
    return path;
  }
}
