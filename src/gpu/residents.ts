import { type Cluster, PLACEMENT_FLOATS } from '../frame/cluster.js';
import { CHUNK_FLOATS, type Mesh } from '../frame/mesh.js';
import type { Plan } from '../frame/plan.js';
import type { Bitmap } from '../scene/bitmap.js';
import type { Buffers } from './buffers.js';
import { MEMBER } from './layout.js';
import { Store } from './store.js';

/** The members' meshes must be in their store. */
function packMembers({ run: { list }, items, meshes, placements }: Cluster): Float32Array<ArrayBuffer> {
  const floats = new Float32Array(MEMBER.words * items.length);
  const words = new Int32Array(floats.buffer);
  const { a, mesh, jobCount, command, redGreen, blueAlpha } = MEMBER.at;
  for (let i = 0, at = 0; i < items.length; i++, at += MEMBER.words) {
    for (let k = 0; k < PLACEMENT_FLOATS; k++) floats[at + a + k] = placements[PLACEMENT_FLOATS * i + k];
    words[at + mesh] = meshes[i].storeOffset;
    words[at + jobCount] = meshes[i].chunkCount;
    words[at + command] = list.commands[items[i]];
    words[at + redGreen] = list.colors[2 * items[i]];
    words[at + blueAlpha] = list.colors[2 * items[i] + 1];
  }
  return floats;
}

/** All that stays on the GPU from frame to frame. */
export class Residents {
  readonly meshes: Store<Mesh>;
  readonly clusters: Store<Cluster>;
  readonly bitmaps: Store<Bitmap>;

  constructor(device: GPUDevice, buffers: Buffers) {
    this.meshes = new Store(device, buffers, {
      label: 'segments',
      unitBytes: 4 * CHUNK_FLOATS,
      unitsOf: (mesh) => Math.ceil(mesh.data.length / CHUNK_FLOATS),
      dataOf: (mesh) => mesh.data,
    });
    this.clusters = new Store(device, buffers, {
      label: 'shapes',
      unitBytes: 4 * MEMBER.words,
      unitsOf: (cluster) => cluster.items.length,
      dataOf: packMembers,
    });
    this.bitmaps = new Store(device, buffers, {
      label: 'images',
      unitBytes: 4,
      unitsOf: (bitmap) => bitmap.texelCount,
      dataOf: (bitmap) => bitmap.texels,
    });
  }

  /** Uploads what the plans need and the GPU lacks. Returns the number of segments among it. */
  admit(plans: readonly Plan[], bitmaps: readonly Bitmap[]): number {
    const clusters = plans.map((plan) => plan.clusters);
    const meshesWith = (some: readonly (Cluster | undefined)[]): (Mesh | undefined)[][] => [
      ...plans.map((plan) => plan.meshes),
      ...some.map((cluster) => cluster?.meshes ?? []),
    ];
    // A stored cluster's meshes are stored too, so they need no look.
    const fresh = this.clusters.findMissing(clusters);
    const added = this.meshes.add(meshesWith(fresh));
    const uploaded = added ?? this.meshes.restart(meshesWith(clusters.flat()));
    if (!added || !this.clusters.add([fresh])) this.clusters.restart(clusters);
    if (!this.bitmaps.add([bitmaps])) this.bitmaps.restart([bitmaps]);
    return uploaded.reduce((sum, mesh) => sum + mesh.segmentCount, 0);
  }
}
