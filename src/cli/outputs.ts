// Refuses a run, before anything is written, if one of its outputs would destroy a file that the user still needs.
import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { SvgDocument } from '../svg/document.js';
import { hrefOf } from '../svg/xml.js';
import { readInput, statOf, type Task } from './files.js';
import { isInside, placesOf } from './links.js';

/** The same for all the names of one file. */
function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

function startsAsPng(path: string): boolean {
  const head = Buffer.alloc(4);
  const file = openSync(path, 'r');
  readSync(file, head);
  closeSync(file);
  return head.toString('latin1') === '\x89PNG';
}

/** Whether a path is a symbolic link to nothing, or to something outside its own folder. */
function leadsOut(path: string): boolean {
  if (!statOf(dirname(path))?.isDirectory() || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
    return false;
  return !statOf(path) || !isInside(realpathSync(path), realpathSync(dirname(path)));
}

/** A PNG's name that the user gave is taken at its word, and so is a device or a pipe. */
function checkReplaceable({ output, isNamed }: Task): void {
  const existing = statOf(output);
  if (isNamed && (/\.png$/i.test(output) || !existing?.isFile())) return;
  if (!isNamed && leadsOut(output))
    throw new Error(`${output} is a symbolic link that leads out of its folder. To write through it, name it with -o`);
  if (existing && (!existing.isFile() || (existing.size > 0 && !startsAsPng(output))))
    throw new Error(`${output} exists and is not a PNG, so it is not overwritten`);
}

/** The paths that an input's images may lie at. An input that cannot be read has none, and fails in its turn. */
async function linkedFrom(input: string, resources: readonly string[]): Promise<string[]> {
  try {
    const images = new SvgDocument(await readInput(input)).elements.filter(({ name }) =>
      /^(image|feImage)$/.test(name),
    );
    return images.flatMap((image) => placesOf(hrefOf(image), input, resources));
  } catch {
    return [];
  }
}

export async function checkOutputs(tasks: readonly Task[], resources: readonly string[]): Promise<void> {
  if (process.stdout.isTTY && tasks.some(({ output }) => output === '-'))
    throw new Error('A PNG is not written to a terminal: redirect standard output, or use -o');
  const toFiles = tasks.filter(({ output }) => output !== '-');
  const claimed = new Map<string, string>();
  // Finding links takes a reading of every input, and can matter only if something is to be replaced.
  if (toFiles.some(({ output }) => statOf(output)?.isFile()))
    for (const { input } of tasks)
      for (const path of await linkedFrom(input, resources))
        if (statOf(path))
          claimed.set(identityOf(path), `an image that ${input === '-' ? 'the input' : input} links to`);
  for (const { input } of tasks) if (input !== '-') claimed.set(identityOf(input), `the input ${input}`);
  for (const task of toFiles) {
    const clash = claimed.get(identityOf(task.output));
    if (clash) throw new Error(`The output for ${task.input} would overwrite ${clash}: ${task.output}`);
    checkReplaceable(task);
    claimed.set(identityOf(task.output), `that for ${task.input}`);
  }
}
