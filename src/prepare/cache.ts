// What one renderer keeps of the scenes that it draws. Each part goes when the scene lets go of what it was made from.
import type { Space } from '../base/space.js';
import type { Outline } from '../geometry/outline.js';
import { Arrangement } from '../scene/arrangement.js';
import type { Group } from '../scene/group.js';
import type { Instances } from '../scene/instances.js';
import { Leaf } from '../scene/members.js';
import type { SceneNode } from '../scene/node.js';
import type { Shape } from '../scene/shape.js';
import { ArrangedRecords } from './arranged-records.js';
import { factsOf, type GroupFacts } from './group-facts.js';
import { InstanceRecords } from './instance-records.js';
import { LeafRecords } from './leaf-records.js';
import type { RecordBuffer } from './records.js';
import { type RetainedPath, retain } from './retained.js';
import { type ShadowGroups, shadowGroupsOf, silhouetteMask, standInFor } from './stand-ins.js';

/** Things that are made from a node, each kept until the node changes in more than its place. */
class Derived<Node extends SceneNode, Value> {
  private readonly known = new WeakMap<Node, { readonly revision: number; readonly value: Value }>();

  constructor(
    private readonly make: (node: Node) => Value,
    private readonly revisionOf: (node: Node) => number,
  ) {}

  of(node: Node): Value {
    const revision = this.revisionOf(node);
    let known = this.known.get(node);
    if (known?.revision !== revision) {
      known = { revision, value: this.make(node) };
      this.known.set(node, known);
    }
    return known.value;
  }
}

/** Both counters only go up, so their sum changes whenever either does. */
const revisionOfContent = ({ contentRevision, members }: Group): number => contentRevision + members.revision;

export class SceneCache {
  private readonly records = new WeakMap<Leaf | Instances | Arrangement, RecordBuffer>();
  private readonly retained = new WeakMap<Outline, RetainedPath>();
  readonly facts = new Derived<Group, GroupFacts>(factsOf, ({ members }) => members.revision);
  readonly standIns = new Derived<Shape, Group>(standInFor, ({ contentRevision }) => contentRevision);
  readonly shadows = new Derived<Group, ShadowGroups>(shadowGroupsOf, revisionOfContent);
  readonly masks = new Derived<Group, Group>(silhouetteMask, revisionOfContent);

  recordsOf(source: Leaf | Instances | Arrangement): RecordBuffer {
    let records = this.records.get(source);
    if (!records) {
      records =
        source instanceof Leaf
          ? new LeafRecords(source)
          : source instanceof Arrangement
            ? new ArrangedRecords(source)
            : new InstanceRecords(source);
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
