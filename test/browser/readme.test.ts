import { mkdirSync, writeFileSync } from 'node:fs';
import { test } from 'vitest';
import { aliases } from '../../aliases.js';
import { vendor } from '../../scripts/vendor.js';
import { countNear, eventually, look, serve } from '../support/browser.js';
import { docSamples } from '../support/doc-samples.js';

const ROOT = 'out/readme-site';
mkdirSync(ROOT, { recursive: true });
writeFileSync(`${ROOT}/main.js`, docSamples('README.md').find(({ code }) => code.includes('document.')).code);
writeFileSync(
  `${ROOT}/index.html`,
  '<link rel="icon" href="data:,"><canvas></canvas><script type="module" src="./main.js"></script>',
);
const open = await serve({ configFile: false, root: ROOT, resolve: { alias: aliases }, plugins: [vendor()] });

test("the README's browser sample draws on its canvas", async () => {
  const page = await open('');
  await eventually(async () => countNear(await look(page), [255, 99, 71])).toBeGreaterThan(2000);
});
