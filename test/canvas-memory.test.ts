// A canvas that is drawn on for ever keeps a bounded scene, and its pixels stay right.
import * as skia from '@napi-rs/canvas';
import { createCanvas } from 'pochoir/canvas';
import { renderToPixels } from 'pochoir/cpu';
import { expect, test, vi } from 'vitest';
import { score } from '../bench/score.js';
import { expectArea, expectColor, maxDifference, seededRandom } from './support/pixels.js';

vi.mock('../src/cpu/render.js', { spy: true });

const SIZE = { width: 96, height: 64 };
const newContext = () => createCanvas(SIZE.width, SIZE.height).getContext('2d');
const all = (c) => c.getImageData(0, 0, SIZE.width, SIZE.height);
const nodesIn = (node) => (node.children ?? []).reduce((sum, child) => sum + nodesIn(child), 1);
const depthOf = (node) => 1 + Math.max(0, ...(node.children ?? []).map(depthOf));
const hasImage = (node) => node.paint?.kind === 'image' || Boolean(node.children?.some(hasImage));

function dot(c, x, y, radius = 3) {
  c.beginPath();
  c.arc(x, y, radius, 0, 7);
  c.fill();
}

function inClip(trace, draw) {
  return (c, frame) => {
    c.save();
    c.beginPath();
    trace(c);
    c.clip();
    draw(c, frame);
    c.restore();
  };
}

const clearAndDraw = (c, frame) => {
  c.clearRect(0, 0, 96, 64);
  dot(c, 10 + (frame % 50), 30, 12);
};

test.each([
  ['a clear', clearAndDraw],
  ['an opaque fill', (c, frame) => [c.fillRect(8, 8, 70, 50), dot(c, 20 + (frame % 40), 30)]],
  ['a clear inside a rectangle', inClip((c) => c.rect(10.5, 10, 60, 40), clearAndDraw)],
  ['a clear inside a disc', inClip((c) => c.arc(40, 30, 25, 0, 7), clearAndDraw)],
  [
    'a turned clear',
    (c, frame) => [c.save(), c.rotate(frame), c.clearRect(-200, -200, 400, 400), c.restore(), dot(c, 9, 9)],
  ],
  ['new image data', (c) => [c.putImageData(c.createImageData(20, 20), 5, 5), c.clearRect(5, 5, 20, 20)]],
])('%s on every frame drops what it hides, and nothing becomes pixels', (_, draw) => {
  const c = newContext();
  c.strokeRect(2, 2, 90, 60);
  for (let frame = 0; frame < 300; frame++) draw(c, frame);
  expect(nodesIn(c.scene)).toBeLessThan(24);
  expect(hasImage(c.scene)).toBe(false);
});

test('hundreds of clips that are never restored are their intersection, and nest no deeper than a few', () => {
  const c = newContext();
  for (let i = 0; i < 300; i++) {
    c.setTransform(1, 0, 0, 1, 48, 32);
    c.rotate((Math.PI * i) / 600);
    c.beginPath();
    c.rect(-30, -30, 60, 60);
    c.clip();
  }
  c.fillRect(-99, -99, 200, 200);
  expectArea(all(c), 900 * Math.PI);
  expect(depthOf(c.scene)).toBeLessThan(20);
});

test('small cells that are painted again and again, among many others, are dropped too', () => {
  const c = newContext();
  for (let i = 0; i < 40_000; i++)
    Object.assign(c, { fillStyle: i < 39_000 ? 'red' : 'blue' }).fillRect(
      2 * (i % 25),
      2 * (Math.floor(i / 25) % 20),
      2,
      2,
    );
  expect([nodesIn(c.scene) < 1100, hasImage(c.scene)]).toEqual([true, false]);
  expectColor(c.getImageData(49, 39, 1, 1).data, [0, 0, 255, 255]);
});

test('a small canvas that is stamped a thousand times stays shapes, and new images that pile up become one', () => {
  const [c, stamp] = [newContext(), createCanvas(2, 2).getContext('2d')];
  stamp.fillRect(0, 0, 2, 2);
  for (let i = 0; i < 1000; i++) c.drawImage(stamp.canvas, 1 + (i % 90), i % 60);
  expect(hasImage(c.scene)).toBe(false);
  stamp.canvas.width = stamp.canvas.height = 1024;
  for (let i = 0; i < 70; i++) {
    stamp.fillRect(i, 0, 1, 1);
    c.fillStyle = c.createPattern(stamp.canvas, 'repeat');
    dot(c, 9, 9);
  }
  expect(nodesIn(c.scene)).toBeLessThan(64);
});

test('10,000 frames of a fading trail keep few shapes, and fade by the right amount', () => {
  const c = createCanvas(32, 16).getContext('2d');
  let most = 0;
  for (let frame = 0; frame < 10_000; frame++) {
    Object.assign(c, { fillStyle: 'rgb(0 0 0 / 4%)' }).fillRect(0, 0, 32, 16);
    Object.assign(c, { fillStyle: 'white' }).fillRect((9999 - frame) % 32, 4, 1, 8);
    most = Math.max(most, c.scene.children.length);
  }
  expect(most).toBeLessThan(70);
  for (const age of [0, 5, 20, 31])
    expectColor(c.getImageData(age, 8, 1, 1).data.slice(0, 1), [255 * 0.96 ** age], 1.5);
});

test('canvases that are drawn into themselves and each other stay small and shallow', () => {
  const [c, other] = [newContext(), newContext()];
  for (let frame = 0; frame < 60; frame++) {
    dot(c, 3, 3);
    other.clearRect(0, 0, 96, 64);
    other.drawImage(c.canvas, 1, 0);
    c.clearRect(0, 0, 96, 64);
    c.drawImage(other.canvas, 0, 0);
    expect(depthOf(c.scene)).toBeLessThan(30);
  }
  expectColor(c.getImageData(62, 3, 1, 1).data, [0, 0, 0, 255]);
  for (let frame = 0; frame < 40; frame++) other.drawImage(other.canvas, 0, 1);
  expect(nodesIn(other.scene)).toBeLessThan(5000);
  expectColor(other.getImageData(30, 43, 1, 1).data, [0, 0, 0, 255]);
});

test('a read draws only what has changed in the area asked for', () => {
  const c = createCanvas(512, 512).getContext('2d');
  const drawnBy = (...area) => {
    renderToPixels.mockClear();
    c.getImageData(...area);
    return renderToPixels.mock.calls.reduce((sum, [, { width, height }]) => sum + width * height, 0);
  };
  dot(c, 256, 256, 250);
  expect([drawnBy(100, 100, 1, 1), drawnBy(100, 100, 1, 1), drawnBy(0, 0, 512, 512)]).toEqual([256, 0, 512 ** 2]);
  dot(c, 408, 408);
  expect([drawnBy(0, 0, 300, 300), drawnBy(0, 0, 512, 512), drawnBy(0, 0, 512, 512)]).toEqual([0, 256, 0]);
});

test.each([1, 2, 3, 4])('random commands with seed %i leave the pixels that Skia has', (seed) => {
  const random = seededRandom(seed);
  const whole = (most) => Math.floor(most * random());
  const pick = (list) => list[whole(list.length)];
  const [own, theirs] = [createCanvas, skia.createCanvas].map((create) =>
    create(SIZE.width, SIZE.height).getContext('2d'),
  );
  const watched = seed % 2 ? own.scene : undefined;
  const saved = [];
  for (let step = 0; step < 600; step++) {
    const rect = pick([
      [0, 0, 96, 64],
      [8, 8, 40, 30],
      ...Array(6).fill([whole(80), whole(50), 1 + whole(50), 1 + whole(40)]),
    ]);
    const fillStyle = `rgba(${whole(256)}, ${whole(256)}, 99, ${pick([1, 0.5, 0.5])})`;
    const operation = pick([...Array(8).fill('source-over'), 'destination-over', 'source-atop', 'destination-out']);
    // Every edge lies between pixels, so antialiasing makes no difference.
    const notched = (c) => [c.beginPath(), c.rect(...rect), c.rect(rect[0] + 2, rect[1] + 2, 5, 5)];
    const fill = (c) => Object.assign(c, { fillStyle, globalCompositeOperation: operation }).fillRect(...rect);
    const commands = [fill, fill, fill, (c) => c.clearRect(...rect), (c) => [notched(c), c.fill('evenodd')]];
    const clips = [(c) => [c.beginPath(), c.rect(...rect), c.clip()], (c) => [notched(c), c.clip('evenodd')]];
    const command = pick([...commands, ...commands, ...(saved.length < 2 ? clips : []), 'restore', 'restore']);
    for (const c of [own, theirs]) {
      if (clips.includes(command)) c.save();
      if (command === 'restore') c.restore();
      else command(c);
    }
    if (clips.includes(command)) saved.push(step);
    if (command === 'restore') saved.pop();
    if (step % 7 === 0) own.getImageData(...rect);
    if (step % 20 !== 0) continue;
    expect(score(all(own), all(theirs)), `step ${step}`).toMatchObject({ outliers: 0, passes: true });
    if (watched) expect(maxDifference(renderToPixels(watched, SIZE), all(own))).toBeLessThanOrEqual(1);
  }
});
