// Lets a short step finish before Ctrl-C ends the process.
import { setImmediate } from 'node:timers/promises';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Handlers are there only meanwhile, since with one, a signal would have to wait for any long computation to end. */
export async function uninterrupted(step: () => Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    received = signal;
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, note);
  try {
    await step();
  } finally {
    // A signal that has just come is delivered in the next turn.
    await setImmediate();
    for (const signal of ENDING_SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
