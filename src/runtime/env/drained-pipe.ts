import { statSync } from 'node:fs';
import { UsageError } from '../../values/errors.ts';
import type { Warn } from './scanner.ts';

const HELP = 'write --dotenv in place of --env-file, which Node does not look at';

/**
 * Node reads every `--env-file` on its command line before scc starts, even one after the script's name, and a pipe can
 * be read only once. Gives what Node made of this pipe, or nothing if it is still there to read.
 */
export async function entriesOfDrainedPipe(path: string, warn: Warn): Promise<Map<string, string> | undefined> {
  const seenByNode = process.argv.flatMap((word, index, words) =>
    word === '--env-file' ? (words[index + 1] ?? []) : (/^--env-file=(.*)/s.exec(word)?.[1] ?? []),
  );
  if (!seenByNode.includes(path) || !statSync(path, { throwIfNoEntry: false })?.isFIFO()) return undefined;
  const entries = Object.entries(await envReadByNode());
  if (entries.length === 0) return undefined;
  // Node has merged the files, and does not expand ${NAME}.
  if (seenByNode.length > 1 || entries.some(([, value]) => value.includes('${')))
    throw new UsageError(`Node has already read the env file ${path}, which is a pipe`, HELP);
  warn(`Node has read the pipe ${path} by its own rules, in which any # ends a value that has no quotes; ${HELP}`);
  return new Map(entries);
}

/** Node keeps what it parsed, and gives it to a worker that is started with any env file. */
async function envReadByNode(): Promise<Record<string, string>> {
  const { Worker } = await import('node:worker_threads');
  const code = "require('node:worker_threads').parentPort.postMessage({ ...process.env })";
  try {
    const worker = new Worker(code, { eval: true, env: {}, execArgv: ['--env-file=/dev/null'] });
    return await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
  } catch {
    // A Node that lacks the option has read nothing.
    return {};
  }
}
