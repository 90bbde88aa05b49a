// The `render` command: SVG files in, PNG files out.
import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { replaceFile } from '../node/png.js';
import type { RenderCommand } from './arguments.js';
import { type Draw, drawOnCpu, openBackend } from './backend.js';
import { type Convert, converter, type Outcome } from './convert.js';
import { planTasks, type Task } from './files.js';
import { checkOutputs } from './outputs.js';
import { causeOf, type Reporter } from './reporter.js';
import { uninterrupted } from './signals.js';
import { Helper } from './workers.js';

/** A thread has to load and warm up all the code for itself, which takes as long as several small files. */
const MIN_FILES_PER_THREAD = 4;
/** Bounds the finished pictures that wait, for each thread, while an earlier one takes long. */
const MAX_AHEAD = 8;

function writeToStdout(png: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(png, (error) => (error ? reject(error) : resolve()));
  });
}

/** The outcomes of some tasks in their order. Each goes to the first converter that is free. */
async function* outcomesOf(tasks: readonly Task[], converters: readonly Convert[]): AsyncGenerator<Outcome> {
  // Drawing ahead in this thread would hold up a signal that comes while a file is being written.
  if (converters.length === 1) {
    for (const { input } of tasks) yield await converters[0](input);
    return;
  }
  const free = [...converters];
  const started: Promise<Outcome>[] = [];
  let taken = 0;
  const startMore = (): void => {
    while (free.length > 0 && taken < tasks.length && started.length < MAX_AHEAD * converters.length) {
      const convert = free.pop() as Convert;
      const outcome = convert(tasks[taken++].input);
      started.push(outcome);
      outcome.then(
        () => free.push(convert) && startMore(),
        () => {},
      );
    }
  };
  for (startMore(); started.length > 0; startMore()) yield await (started.shift() as Promise<Outcome>);
}

/**
 * Renders every input. One that fails is reported and does not stop the rest. Returns whether all succeeded. `script` is the
 * command's own file, for the threads that draw a batch on the CPU. Only the main thread writes and reports.
 */
export async function renderFiles(command: RenderCommand, reporter: Reporter, script: URL): Promise<boolean> {
  const { tasks, folder } = planTasks(command);
  await checkOutputs(tasks, command.resources);
  let opening: Promise<Draw> | undefined;
  const backend = (): Promise<Draw> => {
    opening ??= openBackend(command.backend, (message) => reporter.tell(message));
    return opening;
  };
  const here = converter(command, backend);
  const threads = Math.min(command.jobs ?? availableParallelism(), Math.floor(tasks.length / MIN_FILES_PER_THREAD));
  const isShared = threads > 1 && (await backend()) === drawOnCpu;
  const helpers = Array.from({ length: isShared ? threads : 0 }, () => new Helper(script, command));

  /** Returns the cause, if it fails. */
  const save = async ({ output }: Task, png: Uint8Array): Promise<string | undefined> => {
    try {
      if (folder) await mkdir(folder, { recursive: true });
      await (output === '-' ? writeToStdout(png) : replaceFile(output, png, uninterrupted));
      return undefined;
    } catch (error) {
      return `cannot write ${output === '-' ? 'to standard output' : output}: ${causeOf(error)}`;
    }
  };
  const nameOf = ({ input }: Task): string => (input === '-' ? 'standard input' : input);
  const told = new Set<string>();
  let [index, failures] = [0, 0];
  try {
    reporter.progress(0, tasks.length, nameOf(tasks[0]));
    for await (const { png, failure, warnings, notes } of outcomesOf(
      tasks,
      isShared ? helpers.map(({ convert }) => convert) : [here],
    )) {
      const task = tasks[index++];
      for (const note of notes) if (told.size < told.add(note).size) reporter.tell(note);
      for (const warning of warnings) reporter.tell(`${nameOf(task)}: warning: ${warning}`);
      const cause = png ? await save(task, png) : failure;
      if (cause !== undefined) reporter.tell(`${nameOf(task)}: ${cause}`);
      failures += Number(cause !== undefined);
      if (index < tasks.length) reporter.progress(index, tasks.length, nameOf(tasks[index]));
    }
  } finally {
    await Promise.all(helpers.map((helper) => helper.close()));
  }
  reporter.clearProgress();
  return failures === 0;
}
