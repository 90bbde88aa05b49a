import { createReadStream, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { Allowance, LIMITS } from '../svg/limits.js';
import type { RenderCommand } from './arguments.js';

/** `-` stands for a standard stream. */
export interface Task {
  readonly input: string;
  readonly output: string;
}

function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

/** Pairs each input with its output. Throws if one would overwrite an input or another output. */
export function planTasks({ inputs, output }: RenderCommand): { tasks: Task[]; folder: string | undefined } {
  const isFolder =
    output !== undefined &&
    output !== '-' &&
    (/[\\/]$/.test(output) || Boolean(statSync(output, { throwIfNoEntry: false })?.isDirectory()));
  if (inputs.length > 1 && !isFolder && /\.png$/i.test(output ?? ''))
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
    const clash = claimed.get(identityOf(task.output));
    if (clash) throw new Error(`The output for ${task.input} would overwrite ${clash}`);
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
