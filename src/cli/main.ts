#!/usr/bin/env node
import { version } from '../../package.json';
import { HELP, parseCommand } from './arguments.js';
import { renderFiles } from './render.js';
import { causeOf, Reporter } from './reporter.js';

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
    return (await renderFiles(command, reporter)) ? SUCCESS : FAILURE;
  } catch (error) {
    reporter.tell(causeOf(error));
    return FAILURE;
  }
}

process.exitCode = await main();
