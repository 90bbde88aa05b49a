import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'pochoir-driver-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Requests a device on a machine that seems to have no driver, and none of the files that match `hidden`. */
function requestDevice(hidden) {
  writeFileSync(
    join(folder, 'hide.cjs'),
    `const fs = require('node:fs');
    const { existsSync } = fs;
    fs.existsSync = (path) => !${hidden}.test(path) && existsSync(path);
    require('node:module').syncBuiltinESMExports();`,
  );
  const script =
    "import { requestDevice } from 'pochoir/node'; console.log((await requestDevice()).adapterInfo.description);";
  const env = {
    ...process.env,
    XDG_CACHE_HOME: folder,
    VK_DRIVER_FILES: join(folder, 'none.json'),
    POCHOIR_SWIFTSHADER: '',
  };
  return spawnSync(process.execPath, ['--require', join(folder, 'hide.cjs'), '--input-type=module', '--eval', script], {
    env,
    encoding: 'utf8',
    timeout: 60_000,
  });
}

test('with no browser installed, SwiftShader is unpacked once from npm', () => {
  for (let run = 0; run < 2; run++) {
    expect(requestDevice(/^\/(usr|opt)\//)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('SwiftShader'),
    });
    expect(readdirSync(join(folder, 'pochoir'))).toHaveLength(1);
  }
});

test('with no driver at all, it says what to install', () => {
  expect(requestDevice(/swiftshader/)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/No GPU and no SwiftShader.*npm install/),
  });
});
