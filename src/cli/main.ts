#!/usr/bin/env node
import { parentPort, workerData } from 'node:worker_threads';
import { version } from '../../package.json';
import { HELP, parseCommand } from './arguments.js';
import { renderFiles } from './render.js';
import { causeOf, Reporter } from './reporter.js';
import { serve } from './workers.js';

const [SUCCESS, FAILURE, MISUSE] = [0, 1, 2];

async function main(): Promise<number> {
  const reporter = new Reporter();
  let command: ReturnType<typeof parseCommand>;
  try {
    command = parseCommand(process.argv.slice(2));
  } catch (error) {
    reporter.tell(`${causeOf(error).split(/\.\s/)[0]}. See pochoir --help`);
    return MISUSE;
  }
  if (typeof command === 'string') {
    process.stdout.write(command === 'help' ? HELP : `${version}\n`);
    return SUCCESS;
  }
  try {
    return (await renderFiles(command, reporter, new URL(import.meta.url))) ? SUCCESS : FAILURE;
  } catch (error) {
    const { path } = error as NodeJS.ErrnoException;
    reporter.tell(path ? `${path}: ${causeOf(error)}` : causeOf(error));
    return FAILURE;
  }
}

// A reader that has seen enough, as `head` has, is no reason to stop. A picture that cannot be written is still reported.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
if (parentPort) serve(parentPort, workerData);
else process.exitCode = await main();
