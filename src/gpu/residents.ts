import type { CentreLine } from '../frame/centre-line.js';
import { FIXED, STORED, TANGLED } from '../frame/ops.js';
import { ANCHORED, BOX, BOX_FLOATS, HIDDEN, LINE, type Run } from '../frame/run.js';
import { CHUNK_FLOATS, type Resident } from '../geometry/mesh.js';
import type { Buffers } from './buffers.js';
import { MARK, POINT } from './layout.js';
import type { Task } from './schedule.js';
import { Store } from './store.js';

/** Where a run's marks are kept, and how far their copy has followed it. */
interface Place {
  readonly first: number;
  readonly room: number;
  version: number;
}

/** The meshes that the GPU lacks and the runs that it is behind on, with the new room that each kind takes. */
interface Lack {
  readonly meshes: Set<Resident>;
  readonly runs: Set<Run>;
  records: number;
  marks: number;
}

const recordsOf = (mesh: Resident): number => Math.ceil(mesh.data.length / CHUNK_FLOATS);
/** A block's run has room to grow, so that adding a shape does not move it. */
const roomFor = ({ count }: Run): number => (count > 4096 ? count : 2 ** Math.ceil(Math.log2(count)));

/** The meshes and the marks that stay on the GPU. A mesh never changes, and a mark is written over in its place. */
export class Residents {
  readonly meshes: Store;
  readonly marks: Store;
  /** One for each mark, at the same index. They lie apart so that moving many marks sends little. */
  readonly origins: Store;
  /** Since they were last reset. */
  uploadedSegments = 0;
  uploadedMarks = 0;
  private offsets = new WeakMap<Resident, number>();
  private places = new WeakMap<Run, Place>();
  /** What was left behind and then wanted again, as when several scenes take turns, earns the next buffer more room. */
  private readonly seen = new WeakSet<Resident | Run>();
  private readonly returned = { meshes: 0, marks: 0 };

  constructor(device: GPUDevice, buffers: Buffers) {
    this.meshes = new Store(device, buffers, 'segments', CHUNK_FLOATS);
    this.marks = new Store(device, buffers, 'shapes', MARK.words);
    this.origins = new Store(device, buffers, 'origins', POINT.words);
  }

  offsetOf(mesh: Resident): number {
    return this.offsets.get(mesh) as number;
  }

  firstMarkOf(run: Run): number {
    return (this.places.get(run) as Place).first;
  }

  /** Uploads what the plans need and the GPU lacks. */
  admit(tasks: readonly Task[]): void {
    const { meshes, marks, origins, returned } = this;
    let lack = this.lackOf(tasks);
    const restartsMeshes = !meshes.hasRoom(lack.records);
    // Marks hold the offsets of their meshes, so their stores start again too.
    const restartsMarks = restartsMeshes || !marks.hasRoom(lack.marks) || !origins.hasRoom(lack.marks);
    if (restartsMarks) {
      if (restartsMeshes) this.offsets = new WeakMap();
      this.places = new WeakMap();
      lack = this.lackOf(tasks);
      if (restartsMeshes) meshes.restart(lack.records, returned.meshes);
      marks.restart(lack.marks, returned.marks);
      origins.restart(lack.marks, returned.marks);
    }
    for (const mesh of lack.meshes) this.addMesh(mesh);
    for (const run of lack.runs) this.update(run, this.placeOf(run) ?? this.place(run));
    meshes.flush();
    marks.flush();
    origins.flush();
    // What the restarting frame needs was never left behind.
    if (restartsMeshes) returned.meshes = 0;
    if (restartsMarks) returned.marks = 0;
  }

  /** Undefined if the run has no place, or has outgrown it. */
  private placeOf(run: Run): Place | undefined {
    const place = this.places.get(run);
    return place && place.room >= run.count ? place : undefined;
  }

  private lackOf(tasks: readonly Task[]): Lack {
    const lack: Lack = { meshes: new Set(), runs: new Set(), records: 0, marks: 0 };
    const want = (mesh: Resident): void => {
      if (this.offsets.has(mesh) || lack.meshes.has(mesh)) return;
      lack.meshes.add(mesh);
      lack.records += recordsOf(mesh);
    };
    for (const { plan } of tasks) {
      for (const { span, mesh } of plan.draws) {
        if (mesh) want(mesh);
        if (!span) continue;
        const { run } = span;
        const place = this.placeOf(run);
        if (place?.version === run.version || lack.runs.has(run)) continue;
        lack.runs.add(run);
        if (!place) lack.marks += roomFor(run);
        run.visitMeshes(place?.version ?? -1, want);
      }
    }
    return lack;
  }

  private addMesh(mesh: Resident): void {
    const { meshes: store } = this;
    const records = recordsOf(mesh);
    const first = store.take(records);
    this.offsets.set(mesh, first);
    if (this.seen.has(mesh)) this.returned.meshes += records;
    else this.seen.add(mesh);
    this.uploadedSegments += mesh.segmentCount;
    store.write(first, 0, records, false, (from, to, at) =>
      store.staging.floats.set(mesh.data.subarray(from * CHUNK_FLOATS, to * CHUNK_FLOATS), at),
    );
  }

  private place(run: Run): Place {
    const room = roomFor(run);
    const place = { first: this.marks.take(room), room, version: -1 };
    this.origins.take(room);
    if (this.seen.has(run) && !this.places.has(run)) this.returned.marks += room;
    this.seen.add(run);
    this.places.set(run, place);
    return place;
  }

  /** Uploads from the first mark that has changed to the last. */
  private update(run: Run, place: Place): void {
    let from = 0;
    let to = run.count;
    while (from < to && run.stamps[from] <= place.version) from++;
    while (from < to && run.stamps[to - 1] <= place.version) to--;
    const isOverwritten = place.version >= 0;
    if (run.contentVersion > place.version)
      this.marks.write(place.first, from, to, isOverwritten, (first, end, at) => this.pack(run, first, end, at));
    this.origins.write(place.first, from, to, isOverwritten, (first, end, at) => {
      const { origins } = run;
      const { staging } = this.origins;
      for (let mark = first; mark < end; mark++)
        staging.setPrecisePoint(at + POINT.words * (mark - first), origins[2 * mark], origins[2 * mark + 1]);
    });
    this.uploadedMarks += to - from;
    place.version = run.version;
  }

  private pack(run: Run, from: number, to: number, first: number): void {
    const { ints, floats } = this.marks.staging;
    const { meshes, flags, boxes } = run;
    const field = MARK.at;
    let last: Resident | undefined;
    let offset = 0;
    for (let mark = from, at = first; mark < to; mark++, at += MARK.words) {
      const mesh = meshes[mark];
      ints[at + field.jobCount] = ints[at + field.sideCount] = floats[at + field.reach] = 0;
      if (!mesh || flags[mark] & HIDDEN) continue;
      if (mesh !== last) offset = this.offsetOf(mesh);
      last = mesh;
      const m = run.matrixAt(mark);
      floats[at + field.a] = m[0] * mesh.unit;
      floats[at + field.b] = m[1] * mesh.unit;
      floats[at + field.c] = m[2] * mesh.unit;
      floats[at + field.d] = m[3] * mesh.unit;
      floats[at + field.halfWidth] = boxes[BOX_FLOATS * mark + BOX.halfWidth];
      floats[at + field.halfHeight] = boxes[BOX_FLOATS * mark + BOX.halfHeight];
      floats[at + field.offsetX] = boxes[BOX_FLOATS * mark + BOX.offsetX];
      floats[at + field.offsetY] = boxes[BOX_FLOATS * mark + BOX.offsetY];
      ints[at + field.mesh] = offset;
      ints[at + field.jobCount] = mesh.chunkCount;
      run.writePaint(mark, ints, at + field.command);
      if (flags[mark] & ANCHORED) ints[at + field.command] |= FIXED;
      if (!(flags[mark] & LINE)) continue;
      floats[at + field.reach] = run.outlineAt(mark).pixelReach;
      const { firstStretch, sides, segments } = (mesh as CentreLine).sketch;
      ints[at + field.mesh] = (CHUNK_FLOATS / 4) * offset + firstStretch;
      ints[at + field.sideCount] = sides;
      ints[at + field.command] |= segments > 1 ? STORED | TANGLED : STORED;
    }
  }
}
