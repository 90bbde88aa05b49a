import { closeSync, createReadStream, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { Allowance, LIMITS } from '../svg/limits.js';
import type { RenderCommand } from './arguments.js';

/** `-` stands for a standard stream. */
export interface Task {
  readonly input: string;
  readonly output: string;
}

const OTHER_FORMATS = /\.(svgz?|jpe?g|jxl|gif|webp|avif|hei[cf]|bmp|tiff?|ico|pdf|e?ps|html?|xml)$/i;

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

/** The files that an argument stands for. Shells on Windows leave patterns to the program. */
function expand(input: string): string[] {
  if (input === '-') return [input];
  if (statOf(input)?.isDirectory()) {
    const names = readdirSync(input).filter((name) => /\.svgz?$/i.test(name));
    if (names.length === 0) throw new Error(`${input} is a folder with no .svg or .svgz file in it`);
    return names.sort().map((name) => join(input, name));
  }
  const pattern = process.platform === 'win32' ? input.replaceAll('\\', '/') : input;
  const matches =
    !existsSync(input) && isDynamicPattern(pattern) ? globSync(pattern, { expandDirectories: false }) : [];
  return matches.length > 0 ? matches.sort() : [input];
}

function startsAsPng(path: string): boolean {
  const head = Buffer.alloc(4);
  const file = openSync(path, 'r');
  readSync(file, head);
  closeSync(file);
  return head.toString('latin1') === '\x89PNG';
}

function checkOutput(path: string): void {
  if (/\.png$/i.test(path)) return;
  if (OTHER_FORMATS.test(path)) throw new Error(`Only PNG is written, so ${path} would be misnamed: end it in .png`);
  const existing = statOf(path);
  if (existing?.isFile() && existing.size > 0 && !startsAsPng(path))
    throw new Error(`${path} exists and is not a PNG, so it is not overwritten`);
}

function namesFolder(output: string, isFromStream: boolean): boolean {
  const existing = statOf(output);
  return /[\\/]$/.test(output) || (existing ? existing.isDirectory() : !extname(output) && !isFromStream);
}

/** Pairs each input with its output. Throws if one would overwrite an input, another output or a file of another kind. */
export function planTasks(command: RenderCommand): { tasks: Task[]; folder: string | undefined } {
  const { output } = command;
  for (const folder of command.resources)
    if (!statOf(folder)?.isDirectory()) throw new Error(`--resources must name a folder, got ${folder}`);
  const inputs = command.inputs.flatMap(expand);
  if (inputs.length > 1 && output === '-') throw new Error('- works with one input only');
  const isFolder = output !== undefined && output !== '-' && namesFolder(output, inputs[0] === '-');
  if (inputs.length > 1 && output && !isFolder && (/\.png$/i.test(output) || OTHER_FORMATS.test(output)))
    throw new Error(`Several inputs need a folder for -o, not ${output}`);
  const folder = isFolder || inputs.length > 1 ? output : undefined;
  if (folder && inputs[0] === '-') throw new Error('Standard input has no name, so -o must be a file');
  const tasks = inputs.map((input) => {
    const named = join(folder ?? dirname(input), `${basename(input, extname(input))}.png`);
    return { input, output: folder ? named : (output ?? (input === '-' ? '-' : named)) };
  });
  const claimed = new Map(
    inputs.filter((input) => input !== '-').map((input) => [identityOf(input), `the input ${input}`]),
  );
  for (const task of tasks) {
    if (task.output === '-') {
      if (process.stdout.isTTY)
        throw new Error('A PNG is not written to a terminal: redirect standard output, or use -o');
      continue;
    }
    if (/\.png$/i.test(task.input) && !output)
      throw new Error(`${task.input} is taken for an input. To write to it, use -o ${task.input}`);
    const clash = claimed.get(identityOf(task.output));
    if (clash) throw new Error(`The output for ${task.input} would overwrite ${clash}`);
    checkOutput(task.output);
    claimed.set(identityOf(task.output), `that for ${task.input}`);
  }
  return { tasks, folder };
}

/** Stops reading at the importer's size limit. */
export async function readInput(input: string): Promise<Uint8Array> {
  const allowance = new Allowance('its size in bytes', LIMITS.sourceBytes);
  const parts: Buffer[] = [];
  for await (const part of input === '-' ? process.stdin : createReadStream(input)) {
    allowance.spend(part.length);
    parts.push(part);
  }
  return Buffer.concat(parts);
}
