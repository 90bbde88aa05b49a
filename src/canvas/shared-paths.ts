// Libraries build the same paths again for every frame. Giving their shapes one `Path` lets the renderer use the flat path
// that it has made and uploaded before.
import { Path } from '../geometry/path.js';
import { coordCount, type PathData } from '../geometry/path-data.js';

/** The verbs of one generation. A path that has not come again by the end of the next is forgotten. */
const GENERATION_VERBS = 2 ** 17;
/** What each path counts for, beside its verbs. */
const VERBS_PER_PATH = 16;

function hashOf({ verbs, verbCount, coords }: PathData): number {
  let hash = verbCount;
  for (let i = 0, at = 0; i < verbCount; i++)
    for (const end = at + coordCount(verbs[i]); at < end; at++) hash = (Math.imul(hash, 31) + coords[at] * 4096) | 0;
  // A map is quickest with keys that are small integers.
  return hash >> 2;
}

export class SharedPaths {
  private recent = new Map<number, Path>();
  private older = new Map<number, Path>();
  private verbs = 0;
  /** A path is mostly filled and then stroked. */
  private last: { readonly data: PathData; readonly copy: Path } | undefined;

  /** A copy of a path as it is now. */
  copyOf(path: Path): Path {
    const { data } = path.builder;
    if (this.last?.data === data) return this.last.copy;
    const hash = hashOf(data);
    const recent = this.recent.get(hash);
    const known = recent ?? this.older.get(hash);
    const copy = known?.builder.data.equals(data) ? known : new Path(path);
    if (copy !== recent) this.keep(hash, copy);
    this.last = { data, copy };
    return copy;
  }

  private keep(hash: number, path: Path): void {
    this.verbs += VERBS_PER_PATH + path.builder.verbCount;
    if (this.verbs > GENERATION_VERBS) [this.older, this.recent, this.verbs] = [this.recent, new Map(), 0];
    this.recent.set(hash, path);
  }
}
