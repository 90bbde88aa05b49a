import url from '@fontsource/inter/files/inter-latin-400-normal.woff2?url';
import { loadFont } from 'pochoir/text';

export const font = await loadFont(await (await fetch(url)).arrayBuffer());
