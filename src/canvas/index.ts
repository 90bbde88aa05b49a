// The entry `pochoir/canvas` in Node. A context sets text at once, so what reads the installed fonts is loaded with the entry.
import { prepareSystemFonts } from './fonts.js';

export * from './portable.js';

await prepareSystemFonts();
