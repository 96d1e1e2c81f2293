import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

/** Resolves once all of the text is out. A reader that has gone away is no error. */
export async function write(stream: keyof typeof DESCRIPTORS, text: string): Promise<void> {
  // Making process.stdout costs milliseconds, so it is left for a pipe that is full.
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(DESCRIPTORS[stream], rest));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    await new Promise((resolve) => process[stream].on('error', resolve).write(rest, resolve));
  }
}

export const hasColour = (stream: keyof typeof DESCRIPTORS): boolean =>
  !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isatty(DESCRIPTORS[stream]);
