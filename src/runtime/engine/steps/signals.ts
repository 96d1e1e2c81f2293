import { setMaxListeners } from 'node:events';

// Node fires a longer timer at once.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs `work` with a signal that follows `outer`, and that `work` itself can abort. */
export async function withAbort<T>(outer: AbortSignal, work: (controller: AbortController) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const follow = (): void => controller.abort(outer.reason);
  if (outer.aborted) follow();
  outer.addEventListener('abort', follow);
  try {
    return await work(controller);
  } finally {
    outer.removeEventListener('abort', follow);
  }
}

export const startTimer = (ms: number, fire: () => void): NodeJS.Timeout =>
  setTimeout(fire, Math.min(ms, LONGEST_TIMER_MS));

/** Resolves early when the signal aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = startTimer(signal.aborted ? 0 : ms, wake);
    signal.addEventListener('abort', wake);
  });
}
