import { imagePaint, Path, type Renderer, Scene } from 'pochoir';
import { loadSvg, toSvg } from 'pochoir/svg';
import { element, showError } from '../shared/page.js';

export const PAGE = { width: 800, height: 500, background: 'white' };

/** A photo or an SVG file, at a size that suits the page. */
export async function openFile(file: File): Promise<Scene> {
  const svg = /\.svgz?$/i.test(file.name) ? await loadSvg(new Uint8Array(await file.arrayBuffer())) : undefined;
  const source = svg ?? (await createImageBitmap(file));
  const scale = 240 / Math.max(source.width, source.height);
  const box = new Path().rect(0, 0, source.width, source.height);
  const content = new Scene({ transform: [scale, 0, 0, scale, 0, 0], clip: svg && box });
  if ('scene' in source) content.add(source.scene);
  else content.fill(box, imagePaint(source, { repeat: 'pad' }));
  showError(svg?.warnings.join('\n') ?? '');
  return content;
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
