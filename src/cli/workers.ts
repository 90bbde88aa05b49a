// Converts inputs in other threads. A worker runs the command's own file, which then calls `serve`.
import { once } from 'node:events';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { RenderCommand } from './arguments.js';
import { drawOnCpu } from './backend.js';
import { type Convert, converter } from './convert.js';
import { causeOf } from './reporter.js';

export function serve(port: MessagePort, command: RenderCommand): void {
  const convert = converter(command, async () => drawOnCpu);
  port.on('message', async (input: string) => port.postMessage(await convert(input)));
}

/** A thread that starts with its first input, and takes one at a time. */
export class Helper {
  private worker: Worker | undefined;

  /** `script` is the command's file. */
  constructor(
    private readonly script: URL,
    private readonly command: RenderCommand,
  ) {}

  readonly convert: Convert = async (input) => {
    this.worker ??= new Worker(this.script, { workerData: this.command });
    this.worker.postMessage(input);
    try {
      return (await once(this.worker, 'message'))[0];
    } catch (error) {
      // It has died, as of too little memory. The next input gets a new one.
      this.worker = undefined;
      return { failure: causeOf(error), warnings: [], notes: [] };
    }
  };

  async close(): Promise<void> {
    await this.worker?.terminate();
  }
}
