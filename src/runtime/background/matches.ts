import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { RunError } from '../../values/errors.ts';
import { inRegexTime } from '../../values/regex-time.ts';
import { systemReason } from '../../values/system-reason.ts';
import { Prefixer } from '../report/prefixer.ts';

/** Gives only whole lines of what is written to it. */
export const lineGatherer = (): Prefixer => new Prefixer('');

/** Counts the matches of a pattern, line by line. */
export class MatchCounter {
  count = 0;

  constructor(private readonly regex: RegExp) {}

  add(wholeLines: Buffer): void {
    const lines = wholeLines.toString().split('\n').slice(0, -1);
    const search = (): number => lines.flatMap((line) => line.match(this.regex) ?? []).length;
    if (lines.length > 0) this.count += inRegexTime(() => `/${this.regex.source}/`, wholeLines.length, search);
  }
}

/** Counts them in a file that grows. One that does not exist yet has none. */
export class FileSearch {
  #counter: MatchCounter;
  #lines = lineGatherer();
  #bytesRead = 0;

  constructor(
    private readonly path: string,
    private readonly regex: RegExp,
  ) {
    this.#counter = new MatchCounter(regex);
  }

  async count(): Promise<number> {
    try {
      if ((await stat(this.path)).size < this.#bytesRead) this.#startAgain();
      for await (const chunk of createReadStream(this.path, { start: this.#bytesRead })) {
        this.#bytesRead += chunk.length;
        this.#counter.add(this.#lines.write(chunk));
      }
    } catch (error) {
      if (error instanceof RunError) throw error;
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        throw new RunError(`cannot read ${this.path}: ${systemReason(error)}`);
      this.#startAgain();
    }
    return this.#counter.count;
  }

  #startAgain(): void {
    this.#counter = new MatchCounter(this.regex);
    this.#lines = lineGatherer();
    this.#bytesRead = 0;
  }
}
