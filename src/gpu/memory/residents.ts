// The stored paths and shape records that stay on the GPU. A path never changes, and a record is written over in place.
import type { FlatPath } from '../../geometry/flat-path.js';
import { CHUNK_FLOATS } from '../../geometry/flat-path.js';
import { FIXED, TANGLED } from '../../plan/commands.js';
import type { DisplayList } from '../../plan/display-list.js';
import { writePaint } from '../../plan/draw.js';
import {
  ANCHORED,
  BOX,
  BOX_FLOATS,
  HIDDEN,
  type RecordBuffer,
  type StoredPath,
  UPRIGHT_BOX,
} from '../../prepare/records.js';
import { POINT, SHAPE_RECORD } from '../layout.js';
import type { Buffers } from './buffers.js';
import { Store } from './store.js';
import { writeRounded } from './words.js';

/** Where some records are kept, and the revision of them that the copy has. */
interface Place {
  readonly first: number;
  readonly room: number;
  revision: number;
}

/** The paths that the GPU lacks and the records that it is behind on, with the new room that each kind takes. */
interface Lack {
  readonly paths: Set<StoredPath>;
  readonly buffers: Set<RecordBuffer>;
  pathRoom: number;
  recordRoom: number;
}

/** Paths are stored in units of a chunk's size, so that the shaders can read the store as chunks. */
const roomOf = (path: StoredPath): number => Math.ceil(path.data.length / CHUNK_FLOATS);
/** A leaf's records have room to grow, so that adding a shape does not move them. Others abut, and go in one upload. */
const roomFor = ({ count, mayGrow }: RecordBuffer): number =>
  count > 4096 || !mayGrow ? count : 2 ** Math.ceil(Math.log2(count));

export class Residents {
  readonly paths: Store;
  readonly records: Store;
  /** One for each record, at the same index. They lie apart so that moving many shapes sends little. */
  readonly origins: Store;
  /** By the last `admit`. */
  uploadedSegments = 0;
  uploadedRecords = 0;
  private offsets = new WeakMap<StoredPath, number>();
  private places = new WeakMap<RecordBuffer, Place>();
  /** What was left behind and then wanted again, as when several scenes take turns, earns the next buffer more room. */
  private readonly seen = new WeakSet<StoredPath | RecordBuffer>();
  private readonly returned = { paths: 0, records: 0 };

  constructor(device: GPUDevice, buffers: Buffers) {
    this.paths = new Store(device, buffers, 'segments', CHUNK_FLOATS);
    this.records = new Store(device, buffers, 'shapes', SHAPE_RECORD.words);
    this.origins = new Store(device, buffers, 'origins', POINT.words);
  }

  /** Where a path's chunks or segment groups start, in vectors of four f32. */
  startOf(path: StoredPath): number {
    return (CHUNK_FLOATS / 4) * (this.offsets.get(path) as number) + (path.kind === 'encoded' ? path.firstGroup : 0);
  }

  firstRecordOf(buffer: RecordBuffer): number {
    return (this.places.get(buffer) as Place).first;
  }

  /** Uploads what some display lists need and the GPU lacks. */
  admit(lists: readonly DisplayList[]): void {
    const { paths, records, origins, returned } = this;
    this.uploadedSegments = this.uploadedRecords = 0;
    let lack = this.lackOf(lists);
    const restartsPaths = !paths.hasRoom(lack.pathRoom);
    // Records hold the offsets of their paths, so their stores start again too.
    const restartsRecords = restartsPaths || !records.hasRoom(lack.recordRoom) || !origins.hasRoom(lack.recordRoom);
    if (restartsRecords) {
      if (restartsPaths) this.offsets = new WeakMap();
      this.places = new WeakMap();
      lack = this.lackOf(lists);
      if (restartsPaths) paths.restart(lack.pathRoom, returned.paths);
      records.restart(lack.recordRoom, returned.records);
      origins.restart(lack.recordRoom, returned.records);
    }
    for (const path of lack.paths) this.addPath(path);
    for (const buffer of lack.buffers) this.update(buffer, this.placeOf(buffer) ?? this.place(buffer));
    paths.flush();
    records.flush();
    origins.flush();
    // What the restarting frame needs was never left behind.
    if (restartsPaths) returned.paths = 0;
    if (restartsRecords) returned.records = 0;
  }

  /** Undefined if the records have no place, or have outgrown it. */
  private placeOf(buffer: RecordBuffer): Place | undefined {
    const place = this.places.get(buffer);
    return place && place.room >= buffer.count ? place : undefined;
  }

  private lackOf(lists: readonly DisplayList[]): Lack {
    const lack: Lack = { paths: new Set(), buffers: new Set(), pathRoom: 0, recordRoom: 0 };
    const want = (path: StoredPath): void => {
      if (this.offsets.has(path) || lack.paths.has(path)) return;
      lack.paths.add(path);
      lack.pathRoom += roomOf(path);
    };
    for (const { draws } of lists) {
      for (const { range, geometry } of draws) {
        if (geometry?.kind === 'flat') want(geometry);
        if (!range) continue;
        const buffer = range.records;
        const place = this.placeOf(buffer);
        if (place?.revision === buffer.revision || lack.buffers.has(buffer)) continue;
        lack.buffers.add(buffer);
        if (!place) lack.recordRoom += roomFor(buffer);
        buffer.visitStored(place?.revision ?? -1, want);
      }
    }
    return lack;
  }

  private addPath(path: StoredPath): void {
    const { paths: store } = this;
    const room = roomOf(path);
    const first = store.take(room);
    this.offsets.set(path, first);
    if (this.seen.has(path)) this.returned.paths += room;
    else this.seen.add(path);
    this.uploadedSegments += path.segmentCount;
    store.write(first, 0, room, false, (from, to, at) =>
      store.staging.floats.set(path.data.subarray(from * CHUNK_FLOATS, to * CHUNK_FLOATS), at),
    );
  }

  private place(buffer: RecordBuffer): Place {
    const room = roomFor(buffer);
    const place = { first: this.records.take(room), room, revision: -1 };
    this.origins.take(room);
    if (this.seen.has(buffer) && !this.places.has(buffer)) this.returned.records += room;
    this.seen.add(buffer);
    this.places.set(buffer, place);
    return place;
  }

  /** Uploads from the first record that has changed to the last. */
  private update(buffer: RecordBuffer, place: Place): void {
    let from = 0;
    let to = buffer.count;
    while (from < to && buffer.changedAt[from] <= place.revision) from++;
    while (from < to && buffer.changedAt[to - 1] <= place.revision) to--;
    const isOverwritten = place.revision >= 0;
    if (buffer.contentRevision > place.revision)
      this.records.write(place.first, from, to, isOverwritten, (first, end, at) => this.pack(buffer, first, end, at));
    this.origins.write(place.first, from, to, isOverwritten, (first, end, at) => {
      const { origins } = buffer;
      const { staging } = this.origins;
      for (let index = first; index < end; index++)
        staging.setPrecisePoint(at + POINT.words * (index - first), origins[2 * index], origins[2 * index + 1]);
    });
    this.uploadedRecords += to - from;
    place.revision = buffer.revision;
  }

  private pack(buffer: RecordBuffer, from: number, to: number, first: number): void {
    const { ints, floats } = this.records.staging;
    const { stored, flags, boxes } = buffer;
    const field = SHAPE_RECORD.at;
    let last: StoredPath | undefined;
    let start = 0;
    for (let index = from, at = first; index < to; index++, at += SHAPE_RECORD.words) {
      const path = stored[index];
      ints[at + field.sliceCount] = ints[at + field.sideCount] = floats[at + field.reach] = 0;
      if (!path || flags[index] & HIDDEN) continue;
      if (path !== last) start = this.startOf(path);
      last = path;
      const m = buffer.matrixAt(index);
      for (let entry = 0; entry < 4; entry++) floats[at + field.a + entry] = m[entry] * path.unit;
      floats[at + field.halfWidth] = boxes[BOX_FLOATS * index + BOX.halfWidth];
      floats[at + field.halfHeight] = boxes[BOX_FLOATS * index + BOX.halfHeight];
      floats[at + field.offsetX] = boxes[BOX_FLOATS * index + BOX.offsetX];
      floats[at + field.offsetY] = boxes[BOX_FLOATS * index + BOX.offsetY];
      ints[at + field.geometryStart] = start;
      writePaint(buffer, index, ints, at + field.command);
      if (flags[index] & ANCHORED) ints[at + field.command] |= FIXED;
      writeRounded(flags[index] & UPRIGHT_BOX ? (path as FlatPath).rounded : undefined, floats, at + field.rounded);
      if (path.kind === 'flat') ints[at + field.sliceCount] = path.chunkCount;
      else {
        floats[at + field.reach] = buffer.outlineAt(index).pixelReach;
        ints[at + field.sideCount] = path.sides;
        if (!path.isSimple) ints[at + field.command] |= TANGLED;
      }
    }
  }
}
