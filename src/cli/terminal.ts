import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

/** Resolves once all of the text is out. A reader that has gone away is no error, but a full disk is. */
export async function write(stream: keyof typeof DESCRIPTORS, text: string): Promise<void> {
  // Making process.stdout costs milliseconds, so it is left for a pipe that is full.
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(DESCRIPTORS[stream], rest));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE' || code === 'ECONNRESET' || (stream === 'stderr' && code !== 'EAGAIN')) return;
    if (code !== 'EAGAIN') throw new UsageError(`cannot write the output: ${systemReason(error)}`);
    await new Promise((resolve) => process[stream].on('error', resolve).write(rest, resolve));
  }
}

export const hasColour = (stream: keyof typeof DESCRIPTORS): boolean =>
  !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isatty(DESCRIPTORS[stream]);
