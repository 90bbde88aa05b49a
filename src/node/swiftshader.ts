// Finds and loads SwiftShader, for machines with no GPU.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants, homedir, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const MANIFEST = 'vk_swiftshader_icd.json';
const LOADER = 'libvulkan.so.1';
/** glibc's flag that keeps a library loaded after `dlclose`. Node does not name it. */
const RTLD_NODELETE = 0x1000;
const TAR_BLOCK = 512;

const BROWSER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/google/chrome',
  '/opt/microsoft/msedge',
  '/Applications/Google Chrome.app/Contents/Frameworks/Google Chrome Framework.framework/Libraries',
];

function packagedArchive(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  for (const from of [import.meta.url, join(process.cwd(), 'index.js')]) {
    for (const folder of createRequire(from).resolve.paths('@sparticuz/chromium') ?? []) {
      const archive = join(folder, '@sparticuz/chromium/bin/swiftshader.tar.br');
      if (existsSync(archive)) return archive;
    }
  }
  return undefined;
}

/** The archive is a flat list of plain files. */
function untar(tar: Buffer, folder: string): void {
  const field = (start: number, length: number): string => tar.toString('latin1', start, start + length).split('\0')[0];
  for (let at = 0; at < tar.length && tar[at] !== 0; ) {
    const size = Number.parseInt(field(at + 124, 12), 8);
    const isFile = ['', '0'].includes(field(at + 156, 1));
    if (isFile)
      writeFileSync(join(folder, basename(field(at, 100))), tar.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size));
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
}

/** Unpacks once into the user's cache, or for this process alone if that cannot be written. */
function unpack(archive: string): string {
  const packed = readFileSync(archive);
  const name = `swiftshader-${createHash('sha256').update(packed).digest('hex').slice(0, 16)}`;
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pochoir', name);
  if (existsSync(join(folder, MANIFEST))) return folder;
  let draft: string;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    draft = mkdtempSync(`${folder}-`);
  } catch {
    draft = mkdtempSync(join(tmpdir(), 'pochoir-'));
  }
  process.once('exit', () => rmSync(draft, { recursive: true, force: true }));
  untar(brotliDecompressSync(packed), draft);
  try {
    // Other processes see all of the folder or none of it.
    renameSync(draft, folder);
    return folder;
  } catch {
    return draft;
  }
}

/** Folders that hold SwiftShader, best first. Later ones are not looked for until needed. */
export function* swiftShaderFolders(): Generator<string> {
  const chosen = process.env.POCHOIR_SWIFTSHADER;
  if (chosen) {
    if (!existsSync(join(chosen, MANIFEST)))
      throw new Error(`POCHOIR_SWIFTSHADER is ${chosen}, which has no ${MANIFEST}`);
    yield chosen;
    return;
  }
  yield* BROWSER_FOLDERS.filter((folder) => existsSync(join(folder, MANIFEST)));
  const archive = packagedArchive();
  if (archive) yield unpack(archive);
}

/** Loads the Vulkan loader that comes with SwiftShader, and gives the environment that points Dawn at it. */
export function loadSwiftShader(folder: string): Record<string, string> {
  const loader = join(folder, LOADER);
  if (process.platform === 'linux' && existsSync(loader)) {
    try {
      process.dlopen({ exports: {} }, loader, constants.dlopen.RTLD_NOW | RTLD_NODELETE);
    } catch {
      // The loader is no Node addon, so the call throws. It stays loaded, and Dawn finds it by name.
    }
  }
  return { VK_DRIVER_FILES: join(folder, MANIFEST), VK_ICD_FILENAMES: join(folder, MANIFEST) };
}
