import { type Group, imagePaint, Path, type Renderer, type Scene } from 'pochoir';
import { toSvg } from 'pochoir/svg';
import { element, showError } from '../shared/page.js';
import { openSvg } from '../shared/svg-files.js';

export const PAGE = { width: 800, height: 500, background: 'white' };

/** Puts a photo or an SVG file into a new item. */
export async function addFile(file: File, newItem: () => Group): Promise<Group> {
  const svg = /\.svgz?$/i.test(file.name) ? await openSvg(new Uint8Array(await file.arrayBuffer())) : undefined;
  const source = svg ?? (await createImageBitmap(file));
  const scale = 240 / Math.max(source.width, source.height);
  const box = new Path().rect(0, 0, source.width, source.height);
  const item = newItem();
  const content = item.group({ transform: [scale, 0, 0, scale, 0, 0], clip: svg && box });
  if ('scene' in source) content.add(source.scene);
  else content.fill(box, imagePaint(source, { repeat: 'pad' }));
  showError(svg?.warnings[0] ?? '');
  return item;
}

function download(name: string, blob: Blob): void {
  const link = Object.assign(element('a', ''), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveSvg(drawing: Scene): void {
  download('drawing.svg', new Blob([toSvg(drawing, { ...PAGE, onWarning: showError })], { type: 'image/svg+xml' }));
}

export async function savePng(drawing: Scene, renderer: Renderer): Promise<void> {
  const { data, width, height } = await renderer.renderToPixels(drawing, PAGE);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
  download('drawing.png', await canvas.convertToBlob());
}
