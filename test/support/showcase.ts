import * as source from 'pochoir';
import { seededRandom } from '../../bench/random.js';

export const SHOWCASE_SIZE = { width: 203, height: 157 };

/** A scene that uses every feature, each over the others. */
export function showcase({ conicGradient, imagePaint, linearGradient, Path, radialGradient, Scene } = source) {
  const random = seededRandom(11);
  const scene = new Scene();
  const stops = [
    [0, 'crimson'],
    [0.5, '#0af8'],
    [1, 'crimson'],
  ];
  const data = Uint8Array.from({ length: 4 * 7 * 5 }, () => 256 * random());
  const page = new Path().rect(0, 0, 203, 157);
  scene.fill(
    new Path().roundRect(4.5, 4.5, 190, 120, 20),
    linearGradient({ from: [0, 0], to: [60, 20], stops, spread: 'reflect' }),
  );
  scene.fill(
    new Path().arc(150, 110, 45, 0, 7),
    imagePaint({ width: 7, height: 5, data }, { repeat: 'repeat', transform: [3, 1, -1, 3, 0, 0] }),
  );
  const dot = new Path().arc(0, 0, 5, 0, 7);
  for (let i = 0; i < 150; i++) {
    scene.fill(dot, `hsl(${i * 7} 70% 50% / ${i % 3 ? 0.5 : 1})`, {
      transform: [1, 0, 0, 1, 220 * random() - 8, 170 * random() - 8],
    });
  }
  const pie = scene.group({ seamless: true, opacity: 0.9 });
  for (let i = 0; i < 12; i++) {
    pie.fill(
      new Path().moveTo(50, 100).arc(50, 100, 40, (i * Math.PI) / 6, ((i + 1) * Math.PI) / 6),
      `oklch(0.7 0.1 ${i * 30})`,
    );
  }
  const clipped = scene.group({
    clip: { path: new Path('M100 5L160 150L20 60H190L40 150Z'), rule: 'evenodd' },
    blend: 'multiply',
  });
  clipped.fill(page, conicGradient({ center: [100.3, 80.2], stops }));
  const masked = clipped.group({ clip: new Path().ellipse(100, 70, 80, 40, 0.3, 0, 7) });
  masked.stroke(new Path('M10 40C80 200 120-60 195 110'), 'navy', { width: 14, cap: 'round', dash: [25, 18] });
  masked.mask('luminance').fill(
    page,
    radialGradient({
      center: [100, 70],
      radius: 90,
      focus: [80, 60],
      stops: [
        [0, 'white'],
        [1, '#333'],
      ],
    }),
  );
  scene.stroke(new Path('M0 150L10 149'), 'black', { unbounded: true, nonScaling: true, width: 1.5 });
  scene.fill(new Path('M160 10l30 30v-30l-30 30z'), 'teal', { overlap: 'fast', rule: 'evenodd' });
  return scene;
}
