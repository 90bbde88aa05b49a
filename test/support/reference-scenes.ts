// Our own scenes, for the reference images. Between them they go through every branch of the planner.
import { conicGradient, linearGradient, Path } from 'pochoir';
import { loadSvg } from 'pochoir/svg';
import { loadFont, Text } from 'pochoir/text';
import { fontBytes } from './fonts.js';
import { pathOf, rect, regular, seededRandom } from './pixels.js';
import { showcase } from './showcase.js';

export const REFERENCE_SIZE = { width: 208, height: 160, background: 'white' };

const at = (x, y, scale = 1) => [scale, 0, 0, scale, x, y];
const stops = [
  [0, 'gold'],
  [1, 'purple'],
];
const star = (x, y, radius) => pathOf([regular(x, y, radius, 5, 2)]);

/** Each fills an empty scene. */
export const REFERENCE_SCENES = {
  showcase: (scene) => scene.add(showcase()),
  strokes(scene) {
    ['miter', 'miter-clip', 'round', 'bevel'].forEach((join, i) => {
      const options = {
        width: 9,
        join,
        cap: ['butt', 'round', 'square'][i % 3],
        miterLimit: 2 + 2 * (i === 0),
        transform: at(50 * i, 0),
      };
      scene.stroke(new Path('M12 50L27 18L42 50'), '#036b', options);
    });
    scene.stroke(new Path('M10 80C70 30 130 130 198 70'), 'crimson', { width: 4, dash: [12, 7, 0, 7], cap: 'round' });
    scene.stroke(new Path().arc(0, 0, 1, 0, 7), 'teal', {
      width: 3,
      nonScaling: true,
      transform: [40, 0, 0, 15, 50, 125],
    });
    scene.stroke(new Path().arc(0, 0, 1, 0, 7), 'orange', { width: 0.2, transform: [30, 0, 0, 15, 135, 125] });
    scene.stroke(star(188, 128, 16), 'black', { antialias: false });
    scene.stroke(new Path('M0 155L1 154.95'), 'gray', { unbounded: true, nonScaling: true });
  },
  layers(scene) {
    scene.fill(rect(0, 30, 208, 20), conicGradient({ center: [104.3, 90.2], stops }));
    scene.fill(rect(0, 110, 208, 20), 'skyblue');
    const options = [
      { opacity: 0.5 },
      { blend: 'difference' },
      { blend: 'hue' },
      { clip: star(26, 40, 26) },
      { blend: 'destination-out' },
      {},
      { isolate: true },
      { opacity: 0 },
    ];
    const groups = options.map((each, i) => scene.group({ ...each, transform: at(52 * (i % 4), 80 * (i >> 2)) }));
    for (const group of groups) {
      group.fill(rect(6, 12, 28, 40), 'red');
      group.fill(new Path().arc(30, 48, 17, 0, 7), 'green');
    }
    groups[5].mask().fill(
      rect(0, 0, 52, 80),
      linearGradient({
        from: [0, 10],
        to: [0, 70],
        stops: [
          [0, '#0000'],
          [1, '#000'],
        ],
      }),
    );
    groups[6].group({ blend: 'xor' }).fill(rect(16, 25, 30, 20), 'blue');
  },
  filters(scene) {
    for (const [i, filter] of [
      'blur(3px)',
      'drop-shadow(5px 5px 3px #0008)',
      'hue-rotate(120deg) blur(0.7px)',
      'blur(14px) saturate(3)',
    ].entries())
      scene.group({ filter, transform: at(30 + 50 * i, 40) }).fill(star(0, 0, 22), 'tomato');
    const turned = scene.group({ filter: 'drop-shadow(6px 0 1px blue)', transform: [0.8, 0.6, -0.3, 0.9, 50, 95] });
    turned.group({ filter: 'invert(1)', clip: rect(0, 0, 30, 40) }).fill(new Path().arc(20, 20, 20, 0, 7), 'navy');
    scene.group({ filter: 'drop-shadow(-70px 0 4px green)' }).fill(star(230, 120, 20), 'black');
  },
  seamless(scene) {
    [false, true].forEach((seamless, i) => {
      const pie = scene.group({ seamless, transform: at(52 + 104 * i, 42) });
      for (let k = 0; k < 14; k++)
        pie.fill(
          new Path().moveTo(0, 0).arc(0, 0, 38, (k * Math.PI) / 7, ((k + 1) * Math.PI) / 7),
          k < 9 ? 'navy' : 'teal',
        );
      const grid = scene.group({ seamless, transform: [1, 0.1, -0.1, 1, 12 + 104 * i, 84] });
      for (let k = 0; k < 120; k++)
        grid.fill(rect(7.3 * (k % 12), 6.3 * Math.floor(k / 12), 7.3, 6.3), `hsl(${k} 60% 30%)`);
    });
  },
  async labels(scene) {
    const font = await loadFont(fontBytes('sans'));
    const map = scene.group({ transform: at(0, 0, 4) });
    map.add(new Text('Fixed size', { font, size: 14, fixedSize: true, transform: at(2, 5) }));
    map.add(new Text('Scaled', { font, size: 6, halo: { paint: '#f808', width: 0.6 }, transform: at(26, 7) }));
    scene.add(new Text('Along a curve', { font, along: new Path('M10 80Q70 20 130 80'), paint: 'teal' }));
    const words = 'A paragraph long enough to have records of its own, wrapped and justified over a few lines.';
    scene.add(new Text(words, { font, size: 11, maxWidth: 190, align: 'justify', transform: at(8, 110) }));
    scene.add(
      new Text('Aa', {
        font,
        size: 44,
        paint: linearGradient({ from: [0, -30], to: [0, 0], stops }),
        transform: at(140, 85),
      }),
    );
  },
  instances(scene) {
    const random = seededRandom(3);
    const numbers = (length, most) => Float32Array.from({ length }, () => most * random());
    scene.instances(star(0, 0, 5), 'black', {
      positions: numbers(300, 100),
      colors: numbers(600, 255),
      scales: numbers(150, 2),
      transform: [1, 0, 0, 1.5, 4, 4],
    });
    scene.instances(new Path().arc(0, 0, 3, 0, 7), '#0648', {
      positions: numbers(400, 1),
      fixedSize: true,
      transform: [90, 0, 0, 150, 112, 5],
    });
  },
  'deep zoom'(scene) {
    const far = scene.group({ transform: [1e5, 0, 0, 1e5, 104 - 2e12, 80] });
    far.fill(new Path().arc(2e7 + 0.6, 0.8, 1, 0, 7), 'wheat');
    far.stroke(new Path().moveTo(2e7 - 1, -0.3).lineTo(2e7 + 1, 0.3), 'brown', {
      width: 5,
      dash: [20, 10],
      nonScaling: true,
    });
    scene.fill(new Path().arc(0, 0, 1, 0, 7), 'teal', { transform: [90, 0, 0, 2, 104, 20] });
  },
  async svg(scene) {
    const source = `<svg width="208" height="160">
      <pattern id="p" width="12" height="12" patternUnits="userSpaceOnUse" patternTransform="rotate(30)"><rect width="5" height="12" fill="teal"/></pattern>
      <filter id="f"><feMorphology operator="dilate" radius="4"/><feColorMatrix type="hueRotate" values="180"/><feComposite in="SourceGraphic"/></filter>
      <filter id="g" x="0" width="0.7"><feFlood flood-color="gold"/><feComposite in2="SourceGraphic" operator="arithmetic" k2="0.5" k3="0.7"/></filter>
      <marker id="m" overflow="visible"><circle r="2" fill="red"/></marker>
      <clipPath id="c"><circle cx="140" cy="120" r="25"/><circle cx="170" cy="120" r="25"/></clipPath>
      <rect x="8" y="8" width="60" height="60" rx="12" fill="url(#p)"/>
      <path d="M85 60L105 15L125 60Z" fill="orange" filter="url(#f)"/>
      <circle cx="170" cy="40" r="28" fill="blue" filter="url(#g)"/>
      <path d="M15 140L40 95L65 130L95 100" fill="none" stroke="black" stroke-width="2" marker-mid="url(#m)"/>
      <rect x="110" y="105" width="90" height="50" fill="purple" clip-path="url(#c)"/></svg>`;
    scene.add((await loadSvg(source)).scene);
  },
};
