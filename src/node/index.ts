// The entry `pochoir/node`: a device, installed fonts and PNG files.
export { type DecodeOptions, decodeImage } from '../image/decode.js';
export { encodePng } from '../image/encode-png.js';
export { type FontSearchOptions, type InstalledFont, listFonts } from '../text/font-folders.js';
export { type DeviceOptions, requestDevice } from './device.js';
export { type FindFontOptions, findFont } from './fonts.js';
export { writePng } from './png.js';
