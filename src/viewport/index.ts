// The entry `pochoir/viewport`: pan and zoom for a canvas.
export type { Padding, ZoomAxis } from './framing.js';
export {
  type FitOptions,
  type ScenePointerEvent,
  Viewport,
  type ViewportEvents,
  type ViewportOptions,
} from './viewport.js';
