// These need Linux with Mesa's drivers and firefox-esr. See docs/embedding.md.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';

const DENO = 'deno@2.9.6';
const DRIVERS = '/usr/share/vulkan/icd.d';
const scratch = mkdtempSync(join(tmpdir(), 'pochoir-stacks-'));
afterAll(() => rmSync(scratch, { recursive: true, maxRetries: 9 }));
const lavapipe = join(
  DRIVERS,
  readdirSync(DRIVERS).find((name) => name.startsWith('lvp')),
);
const env = { ...process.env, VK_ICD_FILENAMES: lavapipe, XDG_RUNTIME_DIR: scratch };
const IMPORT = `import { compare } from '${pathToFileURL('test/stacks/parity.js')}';`;

function expectParity(output) {
  const results = Object.entries(JSON.parse(output.trim().split('\n').at(-1)));
  expect(results.filter(([, difference]) => !(difference <= 2))).toEqual([]);
  expect(results).toHaveLength(14);
}

test('Deno, through wgpu and Vulkan', { timeout: 600_000 }, () => {
  writeFileSync(join(scratch, 'main.js'), `${IMPORT} console.log(JSON.stringify(await compare(navigator.gpu)));`);
  const args = ['--yes', DENO, 'run', '--unstable-webgpu', '--allow-read', 'main.js'];
  expectParity(
    execFileSync('npx', args, {
      cwd: scratch,
      env: { ...env, DENO_WEBGPU_BACKEND: 'vulkan' },
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );
});

test('Dawn on OpenGL ES, in compatibility mode', { timeout: 600_000 }, () => {
  const code = `${IMPORT} import { create } from 'webgpu';
    globalThis.gpu = create(['backend=opengles']);
    console.log(JSON.stringify(await compare(gpu, { featureLevel: 'compatibility' })));`;
  expectParity(
    execFileSync(process.execPath, ['--input-type=module', '-e', code], {
      env: { ...env, EGL_PLATFORM: 'surfaceless' },
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );
});

test('Firefox', { timeout: 600_000 }, async () => {
  const PAGE = `<script type="module">
    import { compare } from './test/stacks/parity.js';
    const result = await compare(navigator.gpu).catch((error) => ({ error: String(error) }));
    fetch('/', { method: 'POST', body: JSON.stringify(result) });
  </script>`;
  const server = createServer();
  const result = new Promise((done) =>
    server.on('request', (request, response) => {
      const isScript = /^\/(bench|dist|test)\/[\w/-]+\.js$/.test(request.url);
      if (request.method === 'POST') done(text(request));
      response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
      response.end(isScript ? readFileSync(resolve(`.${request.url}`)) : PAGE);
    }),
  );
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const profile = mkdtempSync(join(scratch, 'profile-'));
  const preferences = ['dom.webgpu.enabled', 'gfx.webgpu.ignore-blocklist'].map(
    (name) => `user_pref("${name}", true);`,
  );
  writeFileSync(join(profile, 'user.js'), preferences.join('\n'));
  const args = ['--headless', '--no-remote', '--profile', profile, `http://127.0.0.1:${server.address().port}/`];
  const firefox = spawn('firefox-esr', args, { env: { ...env, HOME: scratch }, stdio: 'ignore' });
  const ended = new Promise((done) => firefox.once('exit', done).once('error', done));
  onTestFinished(async () => {
    firefox.kill();
    server.close();
    await ended;
  });
  expectParity(await Promise.race([result, ended.then((why) => JSON.stringify({ error: `Firefox ended: ${why}` }))]));
});
