import { reactive } from '@vue/reactivity';
import { createRenderer, Path } from 'pochoir';
import { expect, test } from 'vitest';
import { createTarget, device, onCpu, readTexture } from './support/gpu.js';
import { maxDifference } from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

// Vue reaches everything in an app's state through a Proxy, on which a private name such as #size throws.
test("a scene and a renderer work as part of Vue's reactive state", async () => {
  const { width, height } = SHOWCASE_SIZE;
  const state = reactive({ renderer: await createRenderer({ device }), scene: showcase() });
  const plain = showcase();
  const added = [state.scene, plain].map((scene) => ({
    line: scene.stroke(new Path('M5 5L150 50L5 140'), 'red', { nonScaling: true, width: 3 }),
    dots: scene.instances(new Path().arc(0, 0, 4, 0, 7), 'teal', { positions: Float32Array.of(20, 20, 90, 70) }),
    disc: scene.group({ filter: 'blur(2px)' }).fill(new Path(), 'blue'),
  }));
  const target = createTarget(width, height);
  const viewAt = (frame) => [1 + frame / 9, 0, 0, 1 + frame / 9, 0, 0];
  for (let frame = 0; frame <= 3; frame++) {
    for (const { disc } of added) disc.path = new Path().arc(60, 90, 10 + frame, 0, 7);
    state.renderer.render(state.scene, target, { view: viewAt(frame), background: 'white' });
  }
  const options = { width, height, view: viewAt(3), background: 'white' };
  const expected = await onCpu(plain, options);
  expect(maxDifference(await readTexture(target), expected)).toBeLessThanOrEqual(2);
  expect(maxDifference(await state.renderer.renderToPixels(state.scene, options), expected)).toBeLessThanOrEqual(2);
  expect(maxDifference(await onCpu(state.scene, options), expected)).toBe(0);
  expect(state.scene.hitTest(60, 90)?.paint).toBe('blue');
  state.renderer.destroy();
});
