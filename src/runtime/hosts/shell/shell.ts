import type { Stream } from '../../../program/index.ts';
import type { Job } from '../machine.ts';
import { LAST_FRAME } from './encode.ts';
import { sendBare, sendFrames } from './input.ts';
import { inputKind, jobRequest } from './request.ts';
import { DEAF, type Wire } from './wire.ts';

/** What a shell says of itself when it is ready. */
export interface ShellFacts {
  /** What tells its process from any other, for stopping it. */
  identity: string;
  path: string;
}

export type JobOutcome =
  | { is: 'ended'; exitCode: number; fault?: string }
  /** The shell went first: by itself when there is a `code`, and otherwise with the link. */
  | { is: 'lost'; code?: number };

/** One long-lived shell, which runs one job at a time. */
export class Shell {
  /** The names of the scripts that it has been sent. */
  private readonly stored = new Set<string>();

  constructor(
    readonly wire: Wire,
    readonly facts: ShellFacts,
  ) {}

  /**
   * Throws when the job cannot be sent. Rejects when its input or its reader throws, and the job is then still running.
   * A shell that a job left a process in closes itself: what that process prints belongs to no later step.
   */
  run(job: Job): Promise<JobOutcome> {
    const { wire } = this;
    const input = inputKind(job, wire.canEndInput);
    const isLast = input === 'last';
    const request = jobRequest(job, input, this.stored);
    wire.isMeantToEnd = isLast;
    return new Promise((resolve, reject) => {
      const open = new Set<Stream>(['stdout', 'stderr']);
      let isFeeding = isLast || input === 'frames';
      let isDrained = !isFeeding;
      let ending: string[] = [];
      let fault: string | undefined;

      const finish = (): void => {
        wire.listener = DEAF;
        resolve({ is: 'ended', exitCode: Number(ending[0]), fault });
        if (ending[1] || !isDrained) void wire.leave();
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

      wire.send(request);
      const send = isLast ? sendBare : sendFrames;
      if (job.stdin && isFeeding) send(wire, job.stdin, () => isFeeding && wire.isOpen).then(endInput, reject);
    });
  }
}
