// Writes PNG files, so that a failure leaves what was there.
import { randomUUID } from 'node:crypto';
import { access, chmod, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { encodePng } from '../image/encode-png.js';
import type { Pixels } from '../scene/bitmap.js';

/** Writes pixels to a PNG file. A read-only file is refused. A failure leaves no partial file, and an existing file as it was. */
export async function writePng(path: string, pixels: Pixels): Promise<void> {
  return replaceFile(path, encodePng(pixels), (step) => step());
}

/** @internal Writes a file by way of a draft beside it. `guard` runs the step during which that draft exists. */
export async function replaceFile(
  path: string,
  png: Uint8Array,
  guard: (step: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe is written to, never replaced.
  if (existing && !existing.isFile()) return writeFile(path, png);
  // Renaming over a file ignores its permissions, and root may write to any.
  if (existing && (existing.mode & 0o222) === 0) throw new Error('the file is read-only');
  if (existing) await access(path, constants.W_OK);
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.tmp`);
  await guard(async () => {
    try {
      await writeFile(draft, png, { flag: 'wx' });
      if (existing) await chmod(draft, existing.mode);
      await rename(draft, target);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      throw error;
    }
  });
}
