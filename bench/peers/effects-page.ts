// Scenes of shadows, of photos and of labels, for each renderer that has them. Runs in Chromium.
import fontUrl from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import { createRenderer, imagePaint, type Matrix, Path, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';
import { SIZE } from '../drawing.js';
import { seededRandom } from '../random.js';
import { openCanvasKit } from './canvaskit.js';
import { createBenchCanvas, finishWebGpu, type Peer } from './peer.js';

/** An empty frame shows what the canvas itself costs. */
export type EffectsName = 'cards' | 'photos' | 'labels' | 'empty';
type Drawer = Omit<Peer, 'load'>;

const CARD = { width: 34, height: 24, radius: 4 };
const SHADOW = { x: 2, y: 3, deviation: 3 };
const PHOTO = { width: 1500, height: 1000, shown: 0.16 };
const cards = Array.from({ length: 500 }, (_, i) => [8 + 44 * (i % 23), 10 + 46 * Math.floor(i / 23)]);

const LABEL_SIZE = 12;
const random = seededRandom(5);
const labels = Array.from({ length: 5000 }, (_, i) => ({ text: `Label ${i}`, x: SIZE * random(), y: SIZE * random() }));
const fontBytes = async (): Promise<ArrayBuffer> => (await fetch(fontUrl)).arrayBuffer();

function photos(): { x: number; y: number; canvas: OffscreenCanvas }[] {
  return Array.from({ length: 24 }, (_, i) => {
    const canvas = new OffscreenCanvas(PHOTO.width, PHOTO.height);
    const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
    for (let stripe = 0; stripe < 15; stripe++) {
      context.fillStyle = `hsl(${15 * i + 24 * stripe} 60% 55%)`;
      context.fillRect(100 * stripe, 0, 100, PHOTO.height);
    }
    return { x: 8 + 254 * (i % 4), y: 6 + 170 * (i >> 2), canvas };
  });
}

export const EFFECTS: Record<string, (name: EffectsName) => Promise<Drawer>> = {
  async Pochoir(name) {
    const [canvas, renderer, scene] = [createBenchCanvas(), await createRenderer(), new Scene()];
    const card = new Path().roundRect(0, 0, CARD.width, CARD.height, CARD.radius);
    const filter = `drop-shadow(${SHADOW.x}px ${SHADOW.y}px ${SHADOW.deviation}px #00000080)`;
    for (const [x, y] of name === 'cards' ? cards : [])
      scene.group({ filter, transform: [1, 0, 0, 1, x, y] }).fill(card, 'gold');
    for (const { x, y, canvas: photo } of name === 'photos' ? photos() : [])
      scene.fill(new Path().rect(0, 0, PHOTO.width, PHOTO.height), imagePaint(photo), {
        transform: [PHOTO.shown, 0, 0, PHOTO.shown, x, y],
      });
    const font = await loadFont(await fontBytes());
    for (const { text, x, y } of name === 'labels' ? labels : [])
      scene.add(new Text(text, { font, size: LABEL_SIZE, fixedSize: true, transform: [1, 0, 0, 1, x, y] }));
    return {
      canvas,
      draw: (view) => renderer.render(scene, canvas, { view, background: 'white' }),
      finish: () => finishWebGpu(canvas),
    };
  },

  async Canvas2D(name) {
    const canvas = createBenchCanvas();
    const context = canvas.getContext('2d', { willReadFrequently: false }) as CanvasRenderingContext2D;
    const images =
      name === 'photos' ? photos().map((photo) => ({ ...photo, bitmap: photo.canvas.transferToImageBitmap() })) : [];
    document.fonts.add(await new FontFace('Labels', await fontBytes()).load());
    const draw = (view: Matrix): void => {
      const [scale, , , , left, top] = view;
      context.reset();
      Object.assign(context, { fillStyle: 'white', imageSmoothingQuality: 'medium' }).fillRect(0, 0, SIZE, SIZE);
      Object.assign(context, {
        fillStyle: 'black',
        font: `${LABEL_SIZE}px Labels`,
        textRendering: 'geometricPrecision',
      });
      for (const { text, x, y } of name === 'labels' ? labels : [])
        context.fillText(text, scale * x + left, scale * y + top);
      context.setTransform(...view);
      for (const { x, y, bitmap } of images)
        context.drawImage(bitmap, x, y, PHOTO.width * PHOTO.shown, PHOTO.height * PHOTO.shown);
      const shadow = {
        shadowColor: '#00000080',
        shadowOffsetX: SHADOW.x * scale,
        shadowOffsetY: SHADOW.y * scale,
        shadowBlur: 2 * SHADOW.deviation * scale,
      };
      Object.assign(context, shadow, { fillStyle: 'gold' });
      for (const [x, y] of name === 'cards' ? cards : []) {
        context.beginPath();
        context.roundRect(x, y, CARD.width, CARD.height, CARD.radius);
        context.fill();
      }
    };
    return { canvas, draw, finish: () => void context.getImageData(0, 0, 1, 1) };
  },

  async CanvasKit(name) {
    const { kit, surface, canvas, finish } = await openCanvasKit(false);
    const [target, gold, shade] = [surface.getCanvas(), new kit.Paint(), new kit.Paint()];
    gold.setAntiAlias(true);
    gold.setColor(kit.Color(255, 215, 0));
    shade.setColor(kit.Color(0, 0, 0, 0.5));
    shade.setMaskFilter(kit.MaskFilter.MakeBlur(kit.BlurStyle.Normal, SHADOW.deviation, true));
    const images = (name === 'photos' ? photos() : []).map((photo) => ({
      ...photo,
      image: kit.MakeImageFromCanvasImageSource(photo.canvas).makeCopyWithDefaultMipmaps(),
    }));
    const [font, black] = [
      new kit.Font(kit.Typeface.MakeTypefaceFromData(await fontBytes()), LABEL_SIZE),
      new kit.Paint(),
    ];
    font.setSubpixel(true);
    font.setLinearMetrics(true);
    font.setHinting(kit.FontHinting.None);
    const blobs = (name === 'labels' ? labels : []).map((label) => ({
      ...label,
      blob: kit.TextBlob.MakeFromText(label.text, font),
    }));
    const card = (x: number, y: number): Float32Array =>
      kit.RRectXY(kit.XYWHRect(x, y, CARD.width, CARD.height), CARD.radius, CARD.radius);
    const draw = ([scale, , , , left, top]: Matrix): void => {
      target.clear(kit.WHITE);
      for (const { x, y, blob } of blobs) target.drawTextBlob(blob, scale * x + left, scale * y + top, black);
      target.save();
      target.concat([scale, 0, left, 0, scale, top, 0, 0, 1]);
      for (const { x, y, image } of images) {
        const [from, to] = [
          kit.XYWHRect(0, 0, PHOTO.width, PHOTO.height),
          kit.XYWHRect(x, y, PHOTO.width * PHOTO.shown, PHOTO.height * PHOTO.shown),
        ];
        target.drawImageRectOptions(image, from, to, kit.FilterMode.Linear, kit.MipmapMode.Linear, gold);
      }
      for (const [x, y] of name === 'cards' ? cards : []) {
        target.drawRRect(card(x + SHADOW.x, y + SHADOW.y), shade);
        target.drawRRect(card(x, y), gold);
      }
      target.restore();
      surface.flush();
    };
    return { canvas, draw, finish };
  },
};
