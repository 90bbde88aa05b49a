// Pairs the command's inputs with their outputs, and reads them.
import { createReadStream, existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { Allowance, LIMITS } from '../svg/limits.js';
import type { RenderCommand } from './arguments.js';

/** `-` stands for a standard stream. */
export interface Task {
  readonly input: string;
  readonly output: string;
  /** The user gave the output's name, which was not made from the input's. */
  readonly isNamed: boolean;
}

const OTHER_FORMATS = /\.(svgz?|jpe?g|jxl|gif|webp|avif|hei[cf]|bmp|tiff?|ico|pdf|e?ps|html?|xml)$/i;

/** Undefined if there is nothing there. What is wrong with a path is told when it is read or written, with its name. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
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

function namesFolder(output: string, isFromStream: boolean): boolean {
  const existing = statOf(output);
  return /[\\/]$/.test(output) || (existing ? existing.isDirectory() : !extname(output) && !isFromStream);
}

/** Pairs each input with its output. Throws if the arguments do not fit together. */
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
    return {
      input,
      output: folder ? named : (output ?? (input === '-' ? '-' : named)),
      isNamed: !folder && output !== undefined,
    };
  });
  for (const task of tasks) {
    if (/\.png$/i.test(task.input) && !output)
      throw new Error(`${task.input} is taken for an input. To write to it, use -o ${task.input}`);
    if (OTHER_FORMATS.test(task.output) && !inputs.includes(task.output))
      throw new Error(`Only PNG is written, so ${task.output} would be misnamed: end it in .png`);
  }
  return { tasks, folder };
}

/** What cannot be read twice: standard input, and pipes. */
const streamed = new Map<string, Promise<Uint8Array>>();

/** Stops reading at the importer's size limit. */
export function readInput(input: string): Promise<Uint8Array> {
  const bytes = streamed.get(input) ?? readAll(input);
  if (input === '-' || !statOf(input)?.isFile()) streamed.set(input, bytes);
  return bytes;
}

async function readAll(input: string): Promise<Uint8Array> {
  const allowance = new Allowance('its size in bytes', LIMITS.sourceBytes);
  const parts: Buffer[] = [];
  for await (const part of input === '-' ? process.stdin : createReadStream(input)) {
    allowance.spend(part.length);
    parts.push(part);
  }
  return Buffer.concat(parts);
}
