import { createRenderer, Path, Scene } from 'pochoir';

addEventListener('message', async ({ data: canvas }) => {
  const scene = new Scene();
  scene.fill(new Path().rect(10, 10, 40, 40), 'red');
  const renderer = await createRenderer();
  renderer.render(scene, canvas);
  postMessage(renderer.backend);
});
