import type { AnimationItem } from 'lottie-web';
import type { PDFDocumentProxy } from 'pdfjs-dist';
import { createRenderer, Scene } from 'pochoir';
import { Canvas, Path2D } from 'pochoir/canvas';
import { Viewport } from 'pochoir/viewport';
import { attempt, find, loaded, onFile } from '../shared/page.js';
import { openPdf } from './pdf.js';
import sampleUrl from './sample.pdf?url';

/** pdf.js makes no line thinner than a pixel, and draws patterns as images. So its canvas is several times the page's size. */
const PDF_SCALE = 4;

// The libraries make paths of their own, whose outlines our context has to read.
Object.assign(globalThis, { Path2D });

/** With this, the layers that pdf.js draws apart stay shapes too. */
class CanvasFactory {
  create(width: number, height: number): object {
    const canvas = new Canvas(width, height);
    return { canvas, context: canvas.getContext('2d') };
  }

  reset({ canvas }: { canvas: Canvas }, width: number, height: number): void {
    Object.assign(canvas, { width, height });
  }

  destroy(): void {}
}

const renderer = await createRenderer({ fallback: 'cpu' });
const viewport = new Viewport(find('canvas'), renderer, new Scene(), { background: '#e9e5dc' });
const pageField = find<HTMLInputElement>('[type=number]');
let pdf: PDFDocumentProxy | undefined;
let animation: AnimationItem | undefined;

function show({ scene, width, height }: Canvas): void {
  viewport.scene = scene;
  viewport.fit({ xMin: 0, yMin: 0, xMax: width, yMax: height });
}

async function showPage(number: number): Promise<void> {
  const page = await (pdf as PDFDocumentProxy).getPage(number);
  const size = page.getViewport({ scale: PDF_SCALE });
  const canvas = new Canvas(size.width, size.height);
  await page.render({ canvas: canvas as unknown as HTMLCanvasElement, viewport: size }).promise;
  if (number === pageField.valueAsNumber) show(canvas);
}

async function playLottie(text: string): Promise<void> {
  // This build runs none of the scripts that a file may hold.
  const { default: lottie } = await import('lottie-web/build/player/lottie_light_canvas');
  const animationData = text.trimStart().startsWith('{') && JSON.parse(text);
  if (!animationData?.layers) throw new Error('This is neither a PDF file nor a Lottie file');
  const canvas = new Canvas(animationData.w, animationData.h);
  // The buffers that lottie-web makes for mattes then stay shapes too.
  const { OffscreenCanvas } = globalThis;
  Object.assign(globalThis, { OffscreenCanvas: Canvas });
  try {
    const rendererSettings = { context: canvas.getContext('2d'), clearCanvas: true };
    animation = lottie.loadAnimation({ renderer: 'canvas', loop: true, animationData, rendererSettings } as never);
  } finally {
    Object.assign(globalThis, { OffscreenCanvas });
  }
  show(canvas);
}

async function open(name: string, file: Blob): Promise<void> {
  animation?.destroy();
  await pdf?.destroy();
  [animation, pdf, viewport.scene] = [undefined, undefined, new Scene()];
  Object.assign(pageField, { value: 1, disabled: true });
  find('output').textContent = '';
  if ((await file.slice(0, 1024).text()).includes('%PDF')) {
    pdf = await openPdf(await file.arrayBuffer(), { CanvasFactory });
    Object.assign(pageField, { max: pdf.numPages, disabled: false });
    await showPage(1);
  } else await playLottie(await file.text());
  find('output').textContent = pdf ? `${name}, ${pdf.numPages} ${pdf.numPages === 1 ? 'page' : 'pages'}` : name;
}

pageField.addEventListener(
  'change',
  () => pageField.reportValidity() && attempt(() => showPage(pageField.valueAsNumber)),
);
await open('sample.pdf', await (await fetch(sampleUrl)).blob());
onFile((file) => open(file.name, file));
await loaded(renderer);
