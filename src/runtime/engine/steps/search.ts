import { resultWithin } from '../../../values/regex-time.ts';

/** Nearly every search ends within this, and needs no thread. */
const QUICK_MS = 100;

const SEARCH_IN_WORKER = `
  const { parentPort, workerData: { regex, text } } = require('node:worker_threads');
  parentPort.postMessage(regex.exec(text)?.slice(0, 2));
`;

/** The first match and its first group. A search that takes long goes on in a thread of its own, until the signal stops it. */
export async function search(regex: RegExp, text: string, signal: AbortSignal): Promise<string[] | undefined> {
  const quick = resultWithin(QUICK_MS, () => regex.exec(text)?.slice(0, 2));
  if (quick) return quick.value;
  const { Worker } = await import('node:worker_threads');
  signal.throwIfAborted();
  const worker = new Worker(SEARCH_IN_WORKER, { eval: true, workerData: { regex, text } });
  const stop = (): unknown => worker.emit('error', signal.reason);
  signal.addEventListener('abort', stop);
  try {
    return await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
  } finally {
    signal.removeEventListener('abort', stop);
    await worker.terminate();
  }
}
