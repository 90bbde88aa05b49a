// Reads the files that an SVG file links to, within the folders that the command allows.
import { realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { show } from '../base/check.js';
import type { Resolve } from '../svg/files.js';
import { LIMITS } from '../svg/limits.js';
import { unescaped } from '../svg/xml.js';
import { causeOf } from './reporter.js';

export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

const isUrl = (href: string): boolean => /^([a-z][a-z\d+.-]+:|[\\/]{2})/i.test(href);

/** Standard input has no folder of its own. */
function foldersFor(input: string, allowed: readonly string[]): string[] {
  return [...(input === '-' ? [] : [dirname(input)]), ...allowed].map((folder) => resolve(folder));
}

/** The paths that an input's link may stand for, whether or not they may be read. */
export function placesOf(href: string, input: string, allowed: readonly string[]): string[] {
  const path = href.replace(/[?#].*/s, '');
  return !path || isUrl(href) ? [] : foldersFor(input, allowed).map((folder) => resolve(folder, unescaped(path)));
}

/** Reads the files that an input links to, from its own folder and from `allowed`. */
export function linkReader(input: string, allowed: readonly string[]): Resolve {
  const folders = foldersFor(input, allowed);
  return async (href) => {
    if (isUrl(href)) throw new Error(`${show(href)} is a URL, and none is ever opened`);
    const outside = new Error(
      `${show(href)} is outside the input's folder. To read it, name its folder with --resources`,
    );
    const roots = folders.map((folder) => realpathSync(folder));
    // A path that leads out is refused before it is looked at, so a file cannot learn what exists there.
    const places = placesOf(href, input, allowed);
    const candidates = places.filter((path) => [...folders, ...roots].some((folder) => isInside(path, folder)));
    if (candidates.length === 0) throw outside;
    try {
      const path = realpathSync(candidates.find((each) => statSync(each, { throwIfNoEntry: false })) ?? candidates[0]);
      if (!roots.some((root) => isInside(path, root))) throw outside;
      const stats = statSync(path);
      if (!stats.isFile()) throw new Error('it is not a file');
      if (stats.size > LIMITS.sourceBytes) throw new Error(`it is larger than ${LIMITS.sourceBytes} bytes`);
      return await readFile(path);
    } catch (error) {
      throw error === outside ? error : new Error(`${show(href)} cannot be read: ${causeOf(error)}`);
    }
  };
}
