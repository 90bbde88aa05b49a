// The entry `pochoir/svg`: reading and writing SVG files.
export { type ToSvgOptions, toSvg } from './export/index.js';
export { type LoadSvgOptions, loadSvg } from './load.js';
export { parseSvg, type Svg, type SvgOptions } from './parse.js';
