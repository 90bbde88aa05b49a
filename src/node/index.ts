export { type DecodeOptions, decodeImage } from '../image/decode.js';
export { type DeviceOptions, requestDevice } from './device.js';
export { type FindFontOptions, type FontSearchOptions, findFont, type InstalledFont, listFonts } from './fonts.js';
export { encodePng, writePng } from './png.js';
