// Chromium's own Canvas2D and SVG are the oracles here. The page has no bundler: it imports dist/browser as it is.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { renderToPixels } from 'pochoir/cpu';
import { decodeImage, encodePng } from 'pochoir/node';
import { toSvg } from 'pochoir/svg';
import { expect, test } from 'vitest';
import { score } from '../../bench/score.js';
import { countNear, look, serve } from '../support/browser.js';
import { EXPORT_OPTIONS, EXPORTED } from '../support/exported.js';
import { FONT_FILES } from '../support/fonts.js';
import { AVIF, HEIGHT, IMAGE_FILES, middlesOf, QUARTERS, WIDTH } from '../support/image-files.js';
import { expectColor } from '../support/pixels.js';

const ROOT = 'out/plain-site';
rmSync(ROOT, { recursive: true, force: true });
mkdirSync(`${ROOT}/public`, { recursive: true });
cpSync('dist/browser', `${ROOT}/public/pochoir`, { recursive: true });
for (const [name, file] of Object.entries(FONT_FILES)) cpSync(file, `${ROOT}/public/${name}.font`);
writeFileSync(`${ROOT}/index.html`, '');
writeFileSync(
  `${ROOT}/public/plain.html`,
  `<link rel="icon" href="data:,"><script type="module">
    import * as core from './pochoir/index.js';
    import * as text from './pochoir/text.js';
    import * as svg from './pochoir/svg.js';
    import * as canvas from './pochoir/canvas.js';
    Object.assign(window, core, svg, { canvas }, { loadFont: text.loadFont, systemFont: text.systemFont, Label: text.Text });
    window.contextOf = (width, height) => new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    window.plain = ({ width, height, data }) => ({ width, height, data: [...data] });
    window.pair = async (scene, context) => {
      const { width, height } = context.canvas;
      return [await renderer.renderToPixels(scene, { width, height }), context.getImageData(0, 0, width, height)].map(plain);
    };
    window.renderer = await createRenderer();
  </script>`,
);
const openPage = await serve({ configFile: false, root: ROOT });

async function open() {
  const page = await openPage('plain.html');
  await page.waitForFunction(() => window.renderer);
  return page;
}

/** It also saves both pictures, for people to look at. */
function expectMatch([ours, theirs], name) {
  expect(theirs.data.some(Boolean), name).toBe(true);
  for (const [side, pixels] of Object.entries({ ours, theirs }))
    writeFileSync(`${ROOT}/${name.replace(/\W+/g, '-')}-${side}.png`, encodePng(pixels));
  expect(score(ours, theirs), name).toMatchObject({ passes: true });
}

test.each([
  ['Latin', 'AVATAR office fjord', ['sans']],
  ['Arabic', 'مَرْحَبًا بالعالم', ['arabic']],
  ['Hebrew with numbers and Latin', 'שלום 123 abc עולם', ['hebrew', 'latin']],
  ['Devanagari', 'क्षत्रिय हिन्दी', ['devanagari']],
  ['Japanese', '日本語のテキスト', ['japanese']],
  ['a variable instance', 'Variable', ['variable'], 700],
  ['colour emoji', '😀👍🏽', ['layeredEmoji']],
])('%s matches fillText', async (name, text, names, weight = 400) => {
  const page = await open();
  const { pictures, widths } = await page.evaluate(
    async ([text, names, weight]) => {
      const font = [];
      for (const name of names) {
        const bytes = await (await fetch(`${name}.font`)).arrayBuffer();
        font.push(await loadFont(bytes));
        document.fonts.add(await new FontFace(`f${name}`, bytes, { weight: '100 900' }).load());
      }
      const scene = new Scene();
      const label = scene.add(
        new Label(text, {
          font,
          size: 48,
          direction: 'ltr',
          variations: { wght: weight },
          transform: [1, 0, 0, 1, 10, 60],
        }),
      );
      const context = contextOf(520, 90);
      Object.assign(context, {
        font: `${weight} 48px ${names.map((name) => `f${name}`)}`,
        textRendering: 'geometricPrecision',
      });
      context.fillText(text, 10, 60);
      return { pictures: await pair(scene, context), widths: [label.metrics.width, context.measureText(text).width] };
    },
    [text, names, weight],
  );
  expectMatch(pictures, name);
  expect(Math.abs(widths[0] - widths[1])).toBeLessThan(0.1);
});

test('each filter function and each operator matches Canvas2D', async () => {
  const page = await open();
  const filters =
    'blur(3px),brightness(1.4),contrast(0.6),drop-shadow(5px 4px 3px blue),grayscale(0.7),hue-rotate(100deg),invert(0.8),opacity(0.5),saturate(2),sepia(0.8),blur(2px) invert(1) drop-shadow(3px 3px red)';
  const operators =
    'source-over source-in source-out source-atop destination-over destination-in destination-out destination-atop xor copy lighter';
  for (const [filter, blend] of [
    ...filters.split(',').map((each) => [each, 'source-over']),
    ...operators.split(' ').map((each) => ['none', each]),
  ]) {
    const pictures = await page.evaluate(
      ([filter, blend]) => {
        const [under, over] = ['M8 8h40v40h-40z', 'M26 22h36v30h-36z'];
        const scene = new Scene();
        scene.fill(new Path(under), '#2a8c');
        scene.group({ filter, blend }).fill(new Path(over), '#d63c');
        const context = Object.assign(contextOf(80, 72), { fillStyle: '#2a8c' });
        context.fill(new Path2D(under));
        Object.assign(context, { filter, globalCompositeOperation: blend, fillStyle: '#d63c' }).fill(new Path2D(over));
        return pair(scene, context);
      },
      [filter, blend],
    );
    expectMatch(pictures, `${filter} ${blend}`);
  }
});

test.each(EXPORTED)('Chromium draws the export of %s as we draw the scene', async (name, scene) => {
  const page = await open();
  const theirs = await page.evaluate(
    async (text) => {
      const image = Object.assign(new Image(), {
        src: URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' })),
      });
      await image.decode();
      const context = contextOf(image.width, image.height);
      context.drawImage(image, 0, 0);
      return plain(context.getImageData(0, 0, image.width, image.height));
    },
    toSvg(scene, { ...EXPORT_OPTIONS, onWarning() {} }),
  );
  expectMatch([renderToPixels(scene, EXPORT_OPTIONS), theirs], name);
});

test('an img shown small, a canvas and a video frame are paints, and each format loads in an SVG', async () => {
  const page = await open();
  const colors = await page.evaluate(async () => {
    const context = Object.assign(contextOf(8, 8), { fillStyle: 'blue' });
    context.fillRect(0, 0, 8, 8);
    const seen = [];
    const look = async (scene) =>
      seen.push(
        [...(await renderer.renderToPixels(scene, { width: 8, height: 8 })).data.slice(-4)]
          .map((value) => Math.round(value / 255))
          .join(''),
      );
    const sceneOf = (paint) => new Scene().fill(new Path().rect(0, 0, 8, 8), paint).parent;
    const image = Object.assign(new Image(2, 2), { src: URL.createObjectURL(await context.canvas.convertToBlob()) });
    await image.decode();
    await look(sceneOf(imagePaint(image)));
    const paint = imagePaint(context.canvas);
    const scene = sceneOf(paint);
    await look(scene);
    Object.assign(context, { fillStyle: 'lime' }).fillRect(0, 0, 8, 8);
    paint.update();
    await look(scene);
    Object.assign(context, { fillStyle: 'red' }).fillRect(0, 0, 8, 8);
    const frame = new VideoFrame(context.canvas, { timestamp: 0 });
    paint.update(frame);
    frame.close();
    await look(scene);
    for (const format of ['png', 'jpeg', 'webp']) {
      const resolve = async () => (await context.canvas.convertToBlob({ type: `image/${format}` })).arrayBuffer();
      await look((await loadSvg('<svg><image href="a"/></svg>', { resolve })).scene);
    }
    return seen;
  });
  expect(colors).toEqual(['0011', '0011', '0101', '1001', '1001', '1001', '1001']);
});

test("Node's decoders show what Chromium's do, and a page reads AVIF too", async () => {
  const page = await open();
  const shown = (file) =>
    page.evaluate(
      async ([bytes, width, height]) => {
        const { scene } = await loadSvg('<svg><image href="a"/></svg>', { resolve: () => Uint8Array.from(bytes) });
        return plain(await renderer.renderToPixels(scene, { width, height }));
      },
      [[...file], WIDTH, HEIGHT],
    );
  for (const [name, [file]] of Object.entries(IMAGE_FILES)) {
    const [theirs, ours] = [await shown(file), await decodeImage(file)].map(middlesOf);
    const differences = ours.flatMap((color, i) =>
      color.map((value, k) => (color[3] || k === 3 ? Math.abs(value - theirs[i][k]) : 0)),
    );
    expect
      .soft(Math.max(...differences), `${name}: ${ours.join(' | ')} for ${theirs.join(' | ')}`)
      .toBeLessThanOrEqual(3);
  }
  for (const [i, color] of middlesOf(await shown(AVIF)).entries()) expectColor(color, [...QUARTERS[i], 255], 4);
});

const CSS_SIZE = { width: 300, height: 150 };
const FACE = '@font-face { font-family: f; src: url(sans.font) } @font-face { font-family: g; src: url(serif.font) }';
// At many other sizes, Chromium on Linux moves a pixel from the ascent to the descent, and the strike with it.
const TEXT = 'font: 32px/48px f; text-rendering: geometricPrecision; width: 280px';
const STRIPES = 'background: repeating-linear-gradient(to right, red 0 20px, blue 20px 40px)';
const CARD = 'position: absolute; left: 50px; top: 30px; width: 180px; height: 80px; border-radius: 14px';

async function shownAsHtml(page, html) {
  await page.evaluate(
    ([html, face, { width, height }]) => {
      document.body.innerHTML = `<style>${face}</style><main style="position: fixed; inset: 0; width: ${width}px; height: ${height}px">${html}</main>`;
      return Promise.all(['9px f', '9px g'].map((font) => document.fonts.load(font)));
    },
    [html, FACE, CSS_SIZE],
  );
  return look(page, 'main');
}

test.each([
  [
    'spans',
    `<div style="${TEXT}">Total A<span style="color: red">VA</span> <span style="font: 15px/0 g">small print</span> <s>old</s> and <u>more text</u></div>`,
    [
      { text: 'Total A' },
      { text: 'VA', paint: 'red' },
      { text: ' ' },
      { text: 'small print', font: 'g', size: 15 },
      { text: ' ' },
      { text: 'old', strike: true },
      { text: ' and ' },
      { text: 'more text', underline: true },
    ],
    {},
  ],
  [
    'an ellipsis',
    `<div style="${TEXT}; white-space: nowrap; overflow: hidden; text-overflow: ellipsis">Something far too long to fit</div>`,
    'Something far too long to fit',
    { maxLines: 1 },
  ],
  [
    'a clamp to two lines',
    `<div style="${TEXT}; display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; overflow: hidden">Something far too long to fit on two lines of this width</div>`,
    'Something far too long to fit on two lines of this width',
    { maxLines: 2 },
  ],
  [
    'tabs',
    `<div style="${TEXT}; white-space: pre; tab-size: 6">a\tbb\tc\nlonger\td</div>`,
    'a\tbb\tc\nlonger\td',
    { tabSize: 6 },
  ],
])('%s: a label matches the same CSS', async (name, html, content, options) => {
  const page = await open();
  const theirs = await shownAsHtml(page, html);
  const ours = await page.evaluate(
    async ([content, options, size]) => {
      // Chromium rounds a font's ascent, so it is asked where it has put the first baseline.
      const probe = Object.assign(document.createElement('i'), { style: 'display: inline-block' });
      document.querySelector('main div').prepend(probe);
      const [f, g] = await Promise.all(
        ['sans', 'serif'].map(async (file) => loadFont(await (await fetch(`${file}.font`)).arrayBuffer())),
      );
      const spans = content.map?.((span) => ({ ...span, font: span.font && g })) ?? content;
      const scene = new Scene({ transform: [1, 0, 0, 1, 0, probe.getBoundingClientRect().top] });
      scene.add(new Label(spans, { font: f, size: 32, lineHeight: 1.5, maxWidth: 280, ...options }));
      return plain(await renderer.renderToPixels(scene, { ...size, background: 'white' }));
    },
    [content, options, CSS_SIZE],
  );
  expectMatch([ours, theirs], name);
});

test.each([
  [
    'a shadow with spread',
    'box-shadow: 6px 9px 14px 5px #0008',
    { shadows: [{ x: 6, y: 9, blur: 14, spread: 5, color: '#0008' }] },
  ],
  [
    'several shadows, one inset',
    'box-shadow: inset 4px 5px 10px 3px black, 0 0 0 6px lime, -9px 0 8px -2px white',
    {
      shadows: [
        { x: 4, y: 5, blur: 10, spread: 3, inset: true },
        { spread: 6, color: 'lime' },
        { x: -9, blur: 8, spread: -2, color: 'white' },
      ],
    },
  ],
  ['a backdrop blur', 'backdrop-filter: blur(6px) saturate(1.5)', { backdropFilter: 'blur(6px) saturate(1.5)' }],
])('%s: a translucent card matches the same CSS', async (name, style, options) => {
  const page = await open();
  const ours = await page.evaluate(
    async ([options, size]) => {
      const scene = new Scene();
      for (let i = 0; i < 15; i++) scene.fill(new Path().rect(20 * i, 0, 20, 150), i % 2 ? 'blue' : 'red');
      const clip = new Path().roundRect(50, 30, 180, 80, 14);
      scene.group({ clip, ...options }).fill(clip, '#fff6');
      return plain(await renderer.renderToPixels(scene, size));
    },
    [options, CSS_SIZE],
  );
  const html = `<div style="height: 100%; ${STRIPES}"></div><div style="${CARD}; background: #fff6; ${style}"></div>`;
  expectMatch([ours, await shownAsHtml(page, html)], name);
});

test("a system font is the browser's: alone, as a fallback, at any zoom, in SVG files and in exports", async () => {
  const page = await open();
  const result = await page.evaluate(async () => {
    document.fonts.add(new FontFace('Own', 'url(serif.font)'));
    const [system, latin] = [
      await systemFont('Own, serif'),
      await loadFont(await (await fetch('latin.font')).arrayBuffer()),
    ];
    const scene = new Scene();
    const label = scene.add(new Label('Dvořák Łódź', { font: system, size: 12, transform: [1, 0, 0, 1, 2, 14] }));
    const pictures = [];
    for (const scale of [1, 4]) {
      scene.transform = [scale, 0, 0, scale, 0, 0];
      const context = Object.assign(contextOf(360, 72), { font: '12px Own', textRendering: 'geometricPrecision' });
      context.scale(scale, scale);
      context.fillText(label.text, 2, 14);
      pictures.push(await pair(scene, context));
    }
    const svg = await loadSvg(
      '<svg width="360" height="72"><text x="8" y="56" font-family="Own" font-size="48">Dvořák Łódź</text></svg>',
    );
    pictures.push([plain(await renderer.renderToPixels(svg.scene, svg)), pictures[1][1]]);
    let refusal = '';
    try {
      label.toPath();
    } catch ({ message }) {
      refusal = message;
    }
    const missing = [latin, [latin, system]].map((font) => new Label('Dvořák', { font }).missing);
    return {
      pictures,
      refusal,
      missing,
      isPicked: scene.hitTest(40, 44) === label,
      written: window.toSvg(scene, svg),
      warnings: svg.warnings,
    };
  });
  for (const [i, pictures] of result.pictures.entries()) expectMatch(pictures, `picture ${i}`);
  expect(result).toMatchObject({ missing: [['ř'], []], isPicked: true, warnings: [] });
  expect(result.refusal).toMatch(/has no outlines.*"Own"/);
  expect(result.written).toMatch(/<text[^>]*font-family[^>]*>Dvořák Łódź<\/text>/);
});

test.each(['gpu', 'cpu'])(
  'an element that is taken over shows its drawing by the next frame, on the %s',
  async (backend) => {
    const page = await open();
    const facts = await page.evaluate(async (backend) => {
      if (backend === 'cpu') Object.defineProperty(navigator, 'gpu', { value: undefined });
      const own = backend === 'gpu' ? renderer : await createRenderer({ fallback: 'cpu' });
      const element = document.body.appendChild(document.createElement('canvas'));
      const early = new Path2D('M0 0H9V9Z');
      const context = await canvas.getContext(element, own);
      const render = own.render.bind(own);
      let frames = 0;
      own.render = (...values) => [frames++, render(...values)];
      Object.assign(context, { fillStyle: 'red' }).fillRect(0, 0, 99, 99);
      element.width = 100;
      const [style, left] = [context.fillStyle, context.scene.children.length];
      for (let i = 0; i < 50; i++) {
        Object.assign(context, { fillStyle: 'blue' }).fill(new Path2D(`M${i} 0h1v20h-1z`));
        await Promise.resolve();
      }
      await new Promise(requestAnimationFrame);
      const refusal = await Promise.resolve()
        .then(() => context.fill(early))
        .catch(({ message }) => message);
      const taken = document.createElement('canvas');
      taken.getContext('bitmaprenderer');
      const rejection = await canvas.getContext(taken, { render }).catch(({ message }) => message);
      return {
        isSame: element.getContext('2d') === context && context.canvas === element,
        style,
        left,
        frames,
        refusal,
        rejection,
        backend: own.backend,
      };
    }, backend);
    expect(facts).toMatchObject({ isSame: true, style: '#000000', left: 0, frames: 2, backend });
    expect([facts.refusal, facts.rejection]).toEqual([
      expect.stringMatching(/after getContext/),
      expect.stringMatching(/another kind of context/),
    ]);
    expect(countNear(await look(page), [0, 0, 255])).toBe(1000);
  },
);

test("our context and the browser's take each other's images, paths, styles and filters, and set text alike", async () => {
  const page = await open();
  const { pictures, widths } = await page.evaluate(async () => {
    document.body.innerHTML =
      '<svg width="0" height="0"><filter id="swap"><feColorMatrix values="0 0 1 0 0 0 1 0 0 0 1 0 0 0 0 0 0 0 1 0"/></filter></svg>';
    const elements = [0, 1].map(() => Object.assign(document.createElement('canvas'), { width: 300, height: 150 }));
    await canvas.getContext(elements[0], renderer);
    const sprites = Object.assign(contextOf(40, 20), { fillStyle: 'teal' });
    sprites.fillRect(0, 0, 30, 20);
    const image = Object.assign(new Image(), { src: URL.createObjectURL(await sprites.canvas.convertToBlob()) });
    await image.decode();
    const sources = [
      image,
      await createImageBitmap(image),
      sprites.canvas,
      new VideoFrame(sprites.canvas, { timestamp: 0 }),
    ];
    const gradient = sprites.createLinearGradient(0, 0, 60, 0);
    gradient.addColorStop(0, 'red');
    gradient.addColorStop(1, 'blue');
    const contexts = elements.map((element) => element.getContext('2d'));
    for (const c of contexts) {
      for (const [i, source] of sources.entries()) {
        c.drawImage(source, 50 * i, 0);
        c.drawImage(source, 20, 5, 20, 10, 50 * i, 25, 20, 10);
      }
      const path = new Path2D('M0 40h60v20z');
      path.arc(20, 60, 10, 0, 7);
      Object.assign(c, { fillStyle: gradient }).fill(path);
      Object.assign(c, { fillStyle: 'red', filter: 'url(#swap)' }).fillRect(70, 40, 30, 30);
      Object.assign(c, {
        filter: 'none',
        font: 'bold 26px serif',
        textBaseline: 'top',
        textRendering: 'geometricPrecision',
      });
      c.fillText('Dvořák 42', 5, 80);
      Object.assign(c, { textBaseline: 'middle', lineJoin: 'round' }).strokeText('Edge', 5, 130);
      const buffer = contextOf(100, 70);
      buffer.drawImage(c.canvas, 0, 0);
      c.drawImage(buffer.canvas, 190, 70);
    }
    sources[3].close();
    const shown = contextOf(300, 150);
    shown.drawImage(await createImageBitmap(await new Promise((resolve) => elements[0].toBlob(resolve))), 0, 0);
    const theirs = plain(contexts[1].getImageData(0, 0, 300, 150));
    const ours = [
      await renderer.renderToPixels(contexts[0].scene, { width: 300, height: 150 }),
      shown.getImageData(0, 0, 300, 150),
    ];
    return {
      pictures: ours.map((pixels) => [plain(pixels), theirs]),
      widths: contexts.map((c) => c.measureText('Dvořák').width),
    };
  });
  for (const [i, pair] of pictures.entries()) expectMatch(pair, `picture ${i}`);
  expect(widths[0]).toBeCloseTo(widths[1], 1);
});

test("text in a registered font is aligned, squeezed, stroked and shaded as on Chromium's context", async () => {
  const page = await open();
  const pictures = await page.evaluate(async () => {
    await canvas.registerFont('sans.font', { family: 'Own' });
    document.fonts.add(await new FontFace('Own', 'url(sans.font)').load());
    const [ours, theirs] = [canvas.createCanvas(300, 200).getContext('2d'), contextOf(300, 200)];
    for (const c of [ours, theirs]) {
      Object.assign(c, { font: '30px Own', textAlign: 'center', textRendering: 'geometricPrecision' }).fillText(
        'Ag\n&',
        80,
        30,
      );
      Object.assign(c, { textAlign: 'end', lineWidth: 2 }).strokeText('Edge', 290, 30);
      c.fillText('Far too long', 290, 70, 120);
      Object.assign(c, { direction: 'rtl', wordSpacing: '9px', letterSpacing: '2px' }).fillText('a b!', 10, 70);
      const gradient = c.createLinearGradient(0, 0, 200, 0);
      gradient.addColorStop(0, 'red');
      gradient.addColorStop(1, 'blue');
      Object.assign(c, {
        direction: 'ltr',
        textAlign: 'left',
        fillStyle: gradient,
        shadowColor: 'lime',
        shadowOffsetY: 30,
      });
      c.rotate(0.1);
      c.fillText('In a gradient', 30, 120);
    }
    return pair(ours.scene, theirs);
  });
  expectMatch(pictures, 'text');
});

test('a buffer that the element is copied into and back from holds shapes, until it is used in another way', async () => {
  const page = await open();
  const results = await page.evaluate(async () => {
    const context = await canvas.getContext(document.createElement('canvas'), renderer);
    const hasImage = (node) => node.paint?.kind === 'image' || Boolean(node.children?.some(hasImage));
    const at = (c, x) => c.getImageData(x, 5, 1, 1).data.join();
    const trip = (buffer, fillStyle) => {
      context.clearRect(0, 0, 300, 150);
      Object.assign(context, { fillStyle }).fillRect(0, 0, 20, 20);
      buffer.clearRect(0, 0, 100, 100);
      buffer.drawImage(context.canvas, 0, 0);
      context.clearRect(0, 0, 300, 150);
      context.drawImage(buffer.canvas, 0, 0);
      return [hasImage(context.scene), at(context, 5), at(context, 15)];
    };
    const [buffer, clipped] = [contextOf(300, 150), contextOf(300, 150)];
    clipped.clip(new Path2D('M0 0H10V99H0Z'));
    const trips = [trip(buffer, 'red'), trip(buffer, 'lime'), trip(clipped, 'red'), trip(clipped, 'lime')];
    buffer.fillRect(0, 0, 10, 10);
    return [...trips, [at(buffer, 5), at(buffer, 15)], trip(buffer, 'blue')];
  });
  const [red, lime, blue, none] = ['255,0,0,255', '0,255,0,255', '0,0,255,255', '0,0,0,0'];
  expect(results).toEqual([
    [true, red, red],
    [false, lime, lime],
    [true, red, none],
    [true, lime, none],
    ['0,0,0,255', lime],
    [true, blue, blue],
  ]);
});
