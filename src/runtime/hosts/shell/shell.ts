import type { Stream } from '../../../program/index.ts';
import type { Job } from '../machine.ts';
import { streamsInput } from './compose.ts';
import { LAST_FRAME } from './encode.ts';
import { sendBare, sendFrames } from './input.ts';
import { Starter } from './starter.ts';
import { DEAF, type Wire } from './wire.ts';

/** What a shell says of itself when it is ready. */
export interface ShellFacts {
  pid: number;
  /** Tells it from another process with that id: a word of its command line, or when it began. */
  tag: string;
  /** The login user's home, as a shell word. */
  home: string;
  /** Set when it starts as dash, and becomes bash for the first job that needs it. */
  firstDash?: { group: string; relays: string };
  hasJobs: boolean;
  /** It is a bash on Linux, with no BASH_ENV to change what a command means, and dash is there too. */
  hasDash: boolean;
  path: string;
}

export type Outcome =
  | { is: 'ended'; exitCode: number; fault?: string }
  /** The shell went first: by itself when there is a `code`, and otherwise with the link. */
  | { is: 'lost'; code?: number };

/** One long-lived shell, which runs one job at a time. */
export class Shell {
  private readonly starter: Starter;

  constructor(
    readonly wire: Wire,
    readonly facts: ShellFacts,
  ) {
    this.starter = new Starter(wire.token, facts);
  }

  /**
   * Throws when the job cannot be sent. Rejects when its input or its reader throws, and the job is then still running.
   * A shell that a job left a process in closes itself: what that process prints belongs to no later step.
   */
  run(job: Job): Promise<Outcome> {
    const { wire } = this;
    // Frames cost the far side a process each, and a copy of every byte.
    const isLast = job.stdinIsLarge === true && wire.canEndInput;
    const line = this.starter.requestFor(job, isLast);
    wire.isMeantToEnd = isLast;
    return new Promise((resolve, reject) => {
      const open = new Set<Stream>(['stdout', 'stderr']);
      let isFeeding = streamsInput(job);
      let isDrained = !isFeeding;
      let ending: string[] = [];
      let fault: string | undefined;

      const finish = (): void => {
        wire.listener = DEAF;
        resolve({ is: 'ended', exitCode: Number(ending[0]), fault });
        if (ending[1] || !isDrained) wire.close();
        isFeeding = false;
      };
      wire.onClose = (code) => resolve({ is: 'lost', code });
      wire.listener = {
        data(stream, bytes) {
          try {
            return open.has(stream) ? job.onOutput(stream, bytes)?.catch(reject) : undefined;
          } catch (error) {
            return reject(error);
          }
        },
        message(stream, [kind, ...words]) {
          if (kind === 'go') startInput(sendBare);
          if (kind === 'fault') fault = words[0];
          if (kind === 'enough') {
            isDrained = true;
            endInput();
          }
          if (kind !== 'end') return;
          if (stream === 'stdout') ending = words;
          if (stream === 'stdout' && !/^\d{1,3}$/.test(words[0] ?? '')) return wire.close();
          open.delete(stream);
          if (open.size === 0) finish();
        },
      };
      const endInput = (): void => {
        if (isFeeding && isLast) wire.endInput();
        else if (isFeeding) wire.send(LAST_FRAME);
        isFeeding = false;
      };

      const startInput = (send: typeof sendFrames): void => {
        if (job.stdin && isFeeding) send(wire, job.stdin, () => isFeeding && wire.isOpen).then(endInput, reject);
      };

      wire.send(line);
      // Bare input waits for proof that the line is running, after which the shell reads no other.
      if (!isLast) startInput(sendFrames);
    });
  }
}
