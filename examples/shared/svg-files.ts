import sans from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import bold from 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf?url';
import mono from 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf?url';
import serif from 'dejavu-fonts-ttf/ttf/DejaVuSerif.ttf?url';
import { loadSvg, type Svg } from 'pochoir/svg';

const families = {
  serif: 'DejaVu Sans',
  'sans-serif': 'DejaVu Sans',
  Georgia: 'DejaVu Serif',
  monospace: 'DejaVu Sans Mono',
};
let fonts: Promise<ArrayBuffer[]> | undefined;

/** A page cannot read the visitor's fonts, so these stand in for all. */
export async function openSvg(source: string | Uint8Array): Promise<Svg> {
  fonts ??= Promise.all([sans, bold, serif, mono].map(async (url) => (await fetch(url)).arrayBuffer()));
  return loadSvg(source, { fonts: await fonts, families });
}
