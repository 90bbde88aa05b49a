// References from one element to another.
import type { Path } from '../geometry/path.js';
import { type Allowance, LIMITS, refuseNesting } from './limits.js';
import { Template } from './templates.js';
import type { TreeBuilder } from './tree.js';
import type { Element } from './xml.js';

/** Follows `url()` references while drawing. It ends cycles, and bounds how much they may multiply. */
export class References {
  private readonly open = new Set<Element>();
  private readonly templates = new Map<Element, Template>();
  private readonly copies: Allowance;
  private depth = 0;

  constructor(private readonly tree: TreeBuilder) {
    this.copies = tree.document.copyAllowance();
  }

  countCopy(path: Path | undefined, elements = 1): void {
    this.copies.spend(elements);
    this.tree.segments.spend(path?.builder.verbCount ?? 0);
  }

  /** Runs `visit` one level deeper. */
  descend<T>(visit: () => T): T {
    if (++this.depth > LIMITS.depth + 2) refuseNesting();
    const result = visit();
    this.depth--;
    return result;
  }

  /** Gives `use` the element that `url` names. If there is none, or it is already in use, the result is `otherwise`. */
  within<T>(
    from: Element,
    url: string,
    kinds: readonly string[],
    otherwise: NoInfer<T>,
    use: (template: Template) => T,
  ): T {
    const target = this.tree.document.follow(from, url, kinds);
    if (!target) return otherwise;
    if (this.open.has(target)) {
      this.tree.document.warn(from, `closes a cycle through <${target.name}>, so the reference is ignored`);
      return otherwise;
    }
    // Each makes groups or paints of its own.
    this.copies.spend();
    const template = this.templates.get(target) ?? new Template(target, this.tree);
    this.templates.set(target, template);
    this.open.add(target);
    const result = this.descend(() => use(template));
    this.open.delete(target);
    return result;
  }
}
