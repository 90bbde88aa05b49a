// Chooses how a shape gets to the rasterizer. Nothing else makes that choice: others only gather the traits below.
// docs/architecture.md has the same rules as a table.
import { MAX_ROUNDED_RADIUS } from '../geometry/rounded-box.js';

/** Each route is a kind of geometry, and who places that on the screen. */
export type Route =
  /** A flat path in the shape's own space. It stays on the GPU, which places it from the shape's record. */
  | 'flat, by the GPU'
  /** An encoded path that stays on the GPU, which places it and then strokes it. */
  | 'encoded, by the GPU'
  /** A flat path in the shape's own space, placed by the host. */
  | 'flat, by the host'
  /** A flat path in device space, which suits only one scale and angle. */
  | 'flat in device space'
  /** A path that is encoded for this frame alone. The GPU flattens and strokes it. */
  | 'encoded, by the host';

/** The facts that decide a route, as bits. */
export const TRAITS = {
  // Those of the shape, which its record keeps.
  /** Its paint is a gradient or an image. */
  SHADED: 1 << 0,
  /** It has no antialiasing, so it is snapped to pixels. */
  ALIASED: 1 << 1,
  /** It is a stroke whose width is in pixels. */
  PIXEL_WIDE: 1 << 2,
  /** It is such a stroke, and one encoding suits every view of it. */
  RETAINABLE: 1 << 3,
  /** It is a stroke with dashes. */
  DASHED: 1 << 4,
  /** It is a clip, which the END of its layer reads too. */
  CLIP: 1 << 5,

  // Those of its place in this frame.
  /** The GPU cannot place it: there is none, or f32 would not do, or a tighter bound is needed than a range gives. */
  OFF_GPU: 1 << 6,
  /** It has curves, and its own transform or its group's stretches one way far more than another. */
  UNEVEN: 1 << 7,
  /** It is a curved fill, and those two transforms together are uneven. */
  DISTORTED: 1 << 8,
  /** It spans more than `MAX_RANGED_SIZE` pixels, so that its work has to be shared among more threads. */
  LARGE: 1 << 9,
  /** It reaches more than `MAX_REACH` pixels from its centre, so that it has to be cut to a window in f64. */
  HUGE: 1 << 10,
  /** Its group is changing scale or angle, and is not seamless. */
  ZOOMING: 1 << 11,

  /** Its own transform or its group's turns it or stretches it. */
  TURNED: 1 << 12,
  /** It is in a seamless group, which needs the pieces of its edges. */
  SEAMLESS: 1 << 13,
  /** Its group's transform does not keep angles, so it changes some lengths more than others. */
  STRETCHED: 1 << 14,

  // Those that turn up when a route is tried. It is then chosen again.
  /** It has no flat path yet, and the scheduler has put off making one. */
  WAITING: 1 << 15,
  /** The encoder has refused it: it is too wide or too dense, or the frame has no room. */
  UNENCODABLE: 1 << 16,
} as const;

const {
  SHADED,
  ALIASED,
  PIXEL_WIDE,
  RETAINABLE,
  CLIP,
  OFF_GPU,
  UNEVEN,
  DISTORTED,
  LARGE,
  HUGE,
  ZOOMING,
  TURNED,
  STRETCHED,
  DASHED,
  SEAMLESS,
  WAITING,
  UNENCODABLE,
} = TRAITS;

const NEEDS_HOST = SHADED | ALIASED | CLIP | OFF_GPU | UNEVEN | LARGE | UNENCODABLE;
const NEEDS_DEVICE_SPACE = PIXEL_WIDE | ALIASED | DISTORTED | HUGE;
const NEEDS_FLAT_PATH = CLIP | ALIASED | HUGE | UNENCODABLE;

export function routeOf(traits: number): Route {
  if (traits & WAITING && !(traits & NEEDS_FLAT_PATH)) return 'encoded, by the host';
  if (!(traits & NEEDS_HOST)) {
    if (!(traits & NEEDS_DEVICE_SPACE)) return 'flat, by the GPU';
    const losesDashes = traits & DASHED && traits & STRETCHED;
    if (traits & RETAINABLE && traits & ZOOMING && !losesDashes) return 'encoded, by the GPU';
  }
  return traits & NEEDS_DEVICE_SPACE ? 'flat in device space' : 'flat, by the host';
}

/**
 * Whether a flat path that is a rounded box skips the stencil. `radius` is in pixels. It is no route of its own: the host or
 * the GPU places the shape as before, and cover finds its area in closed form.
 */
export function takesClosedForm(traits: number, radius: number): boolean {
  return !(traits & (CLIP | NEEDS_DEVICE_SPACE | TURNED | SEAMLESS)) && radius <= MAX_ROUNDED_RADIUS;
}

/** Whether there is another route for a shape to take while its flat path waits. */
export function mayWait(traits: number): boolean {
  return routeOf(traits | WAITING) === 'encoded, by the host';
}
