import { createRenderer, Path, Scene } from 'pochoir';
import { Text } from 'pochoir/text';
import { mat3 } from 'wgpu-matrix';
import { font } from '../shared/font.js';
import { find, loaded } from '../shared/page.js';
import { createCube } from './cube.js';

const canvas = find<HTMLCanvasElement>('canvas');
const { width, height } = canvas;
const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
if (!device) throw new Error('This example needs WebGPU');
const format = navigator.gpu.getPreferredCanvasFormat();
const context = canvas.getContext('webgpu') as GPUCanvasContext;
context.configure({ device, format });
const [color, depth] = [format, 'depth24plus' as const].map((kind) =>
  device
    .createTexture({ size: [width, height], format: kind, sampleCount: 4, usage: GPUTextureUsage.RENDER_ATTACHMENT })
    .createView(),
);
const drawCube = createCube(device, format, width / height);

const renderer = await createRenderer({ device });
loaded(renderer);
const behind = new Scene();
const waves = Array.from({ length: 9 }, (_, i) =>
  behind.stroke(new Path(), `oklch(0.7 0.1 ${170 + 14 * i} / 0.7)`, { width: 1 + i / 3 }),
);
const inFront = new Scene();
const letters = [...'stencil and cover'].map((letter) =>
  inFront.add(new Text(letter, { font, size: 48, paint: 'white' })),
);

function animate(seconds: number): void {
  waves.forEach((wave, i) => {
    wave.path.beginPath();
    for (let x = -8; x <= width + 8; x += 8)
      wave.path.lineTo(x, 90 + 48 * i + 36 * Math.sin(x / 130 + seconds + i / 2));
  });
  letters.forEach((letter, i) => {
    const phase = 2 * seconds + i / 2;
    letter.transform = mat3.rotate(mat3.translation([225 + 37 * i, 400 + 18 * Math.sin(phase)]), Math.cos(phase) / 5);
  });
}

for (;;) {
  const seconds = (await new Promise(requestAnimationFrame)) / 1000;
  animate(seconds);
  const encoder = device.createCommandEncoder();
  const target = { width, height, format, depthStencilFormat: 'depth24plus', sampleCount: 4 } as const;
  const [back, front] = [behind, inFront].map((scene) => renderer.prepare(encoder, scene, target));
  const pass = encoder.beginRenderPass({
    colorAttachments: [
      {
        view: color,
        resolveTarget: context.getCurrentTexture().createView(),
        clearValue: [0.12, 0.14, 0.19, 1],
        loadOp: 'clear',
        storeOp: 'discard',
      },
    ],
    depthStencilAttachment: { view: depth, depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'discard' },
  });
  back.draw(pass);
  drawCube(pass, seconds);
  front.draw(pass);
  pass.end();
  device.queue.submit([encoder.finish()]);
  await device.queue.onSubmittedWorkDone();
}
