export { type DeviceOptions, requestDevice } from './device.js';
export { encodePng, writePng } from './png.js';
