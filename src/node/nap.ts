// Waits for Dawn without keeping a core busy.
import { setImmediate } from 'node:timers/promises';

const NAP_MS = 0.2;

/**
 * Dawn's binding polls without pause while it waits, which takes a core from a software adapter.
 * Sleeping for a moment in each turn of the event loop gives that core back.
 */
export async function napUntil(work: Promise<unknown>): Promise<unknown> {
  const never = new Int32Array(new SharedArrayBuffer(4));
  let isDone = false;
  const finish = (): void => {
    isDone = true;
  };
  work.then(finish, finish);
  for (await setImmediate(); !isDone; await setImmediate()) Atomics.wait(never, 0, 0, NAP_MS);
  return work;
}
