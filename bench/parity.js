// Draws a scene of each feature on a GPU, and compares it with the CPU path. The tests run this file as it is in Deno and
// in Firefox, and the benchmark page runs it on a visitor's GPU.

/** The most that a channel may differ, out of 255. */
export const MAX_DIFFERENCE = 2;
// The host and the GPU flatten curves to different points, so the tolerance is one at which both are within 1/255.
const SIZE = { width: 96, height: 80, background: '#fed', tolerance: 0.002 };
const scenesOf = ({ imagePaint, linearGradient, Path }) => {
  const star = () => new Path('M48 4L74 76L8 30H90L22 76Z');
  const curve = () => new Path('M6 70C30-40 70 120 90 10L50 12');
  const stops = [
    [0, 'gold'],
    [1, '#00f8'],
  ];

  return {
    fills(scene) {
      scene.fill(star(), '#c008', { rule: 'evenodd', transform: [0.9, 0.2, -0.1, 0.8, 9, 0] });
      scene.fill(new Path().arc(40, 40, 22, 0, 7), linearGradient({ from: [20, 0], to: [60, 30], stops }));
    },
    strokes: (scene) => scene.stroke(curve(), '#0488', { width: 7, join: 'round', cap: 'square', dash: [40, 9] }),
    layers(scene) {
      const group = scene.group({ clip: star(), blend: 'multiply', opacity: 0.8 });
      const data = Uint8Array.from({ length: 64 }, (_, i) => (i * 97) % 256);
      group.fill(
        new Path().rect(0, 0, 96, 80),
        imagePaint({ width: 4, height: 4, data }, { repeat: 'repeat', transform: [5, 1, 0, 5, 0, 0] }),
      );
      group.mask('luminance').fill(new Path().arc(48, 40, 30, 0, 7), '#ccc');
    },
    instances(scene) {
      const positions = Float32Array.from({ length: 400 }, (_, i) => (i * 37.7) % 90);
      scene.instances(new Path().arc(0, 0, 2.5, 0, 7), '#0608', { positions });
    },
    filters: (scene) => scene.group({ filter: 'drop-shadow(3px 4px 5px navy) sepia(0.5)' }).fill(star(), 'teal'),
    crowded(scene) {
      const group = scene.group({ seamless: true });
      const ray = (i) => `${48.3 + 60 * Math.cos(i / 12)} ${40.6 + 60 * Math.sin(i / 12)}`;
      for (let i = 0; i < 75; i++)
        group.fill(new Path(`M48.3 40.6L${ray(i)}L${ray(i + 1)}Z`), i < 30 ? '#c66' : '#88a');
    },
    seamless(scene) {
      const group = scene.group({ seamless: true, clip: star() });
      for (const paint of ['red', '#00f8']) group.fill(star(), paint);
      group.stroke(curve(), 'white', { width: 3 });
    },
  };
};

function largestDifference(a, b) {
  return a.data.reduce((most, value, i) => Math.max(most, Math.abs(value - b.data[i])), 0);
}

/**
 * How far each scene is from the CPU's picture, with its outlines made on the host and on the GPU, or else why it failed.
 *
 * @param {typeof import('pochoir')} pochoir
 * @param {typeof import('pochoir/cpu').renderToPixels} onCpu
 * @param {GPUAdapter} adapter
 * @returns {Promise<Record<string, number | string>>}
 */
export async function compare(pochoir, onCpu, adapter) {
  const device = await adapter.requestDevice();
  const results = {};
  for (const encodesAll of [false, true]) {
    // The reads reject with the same errors.
    const renderer = await pochoir.createRenderer({ device, encodesAll, onError() {} });
    for (const [name, build] of Object.entries(scenesOf(pochoir))) {
      const [scene, twin] = [new pochoir.Scene(), new pochoir.Scene()];
      for (const each of [scene, twin]) build(each);
      device.pushErrorScope('validation');
      const result = await renderer.renderToPixels(scene, SIZE).then(
        (pixels) => largestDifference(pixels, onCpu(twin, SIZE)),
        (error) => error.message,
      );
      const invalid = await device.popErrorScope();
      results[`${name}${encodesAll ? ', outlined on the GPU' : ''}`] =
        invalid && typeof result === 'number' ? invalid.message : result;
    }
    renderer.destroy();
  }
  device.destroy();
  return results;
}
