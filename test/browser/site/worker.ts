import fontUrl from '@fontsource/inter/files/inter-latin-400-normal.woff2?url';
import { createRenderer, Path, Scene } from 'pochoir';
import { loadFont, Text } from 'pochoir/text';

addEventListener('message', async ({ data: canvas }) => {
  const scene = new Scene();
  scene.fill(new Path().rect(10, 10, 40, 40), 'red');
  const font = await loadFont(await (await fetch(fontUrl)).arrayBuffer());
  scene.add(new Text('Worker', { font, transform: [1, 0, 0, 1, 60, 30] }));
  const renderer = await createRenderer();
  renderer.render(scene, canvas);
  postMessage(renderer.backend);
});
