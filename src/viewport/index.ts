export {
  type FitOptions,
  type ScenePointerEvent,
  Viewport,
  type ViewportEvents,
  type ViewportOptions,
} from './viewport.js';
