import type { SFTPWrapper } from 'ssh2';
import type { Stream } from '../../program/index.ts';
import type { HostTarget } from './transport.ts';

/** One host, or this machine, with its long-lived shells. It connects on first use, and again after a dropped link. */
export interface Machine {
  readonly target: HostTarget;
  /**
   * Rejects with a HostError, an OutcomeUnknown, or a RunError for sudo's refusal. When `signal` aborts it stops the
   * process tree and then rejects with the signal's reason.
   */
  run(job: Job): Promise<JobEnd>;
  /** Logs in anew, for all later jobs. Those that are running, and a lock, stay on the old connection. */
  reconnect(signal: AbortSignal): Promise<void>;
  /** A new SFTP channel, which the caller ends; undefined where the transport has none. */
  sftp(): Promise<SFTPWrapper | undefined>;
}

/** Shell code that crosses the link once for each shell, so one name must always mean the same code. */
export interface NamedScript {
  name: string;
  code: string;
}

export interface Job {
  /** Shell code; scripts of scc's own, run as one; a program with its arguments; or a script file's bytes, run as they are. */
  program:
    | { code: string; errexit?: boolean; shell?: string }
    | { scripts: NamedScript[]; errexit?: boolean }
    | { argv: string[] }
    | { file: Buffer; shell?: string };
  /** Shell variables for the code, not exported. They travel on stdin. */
  values?: Record<string, string>;
  /** `undefined` removes a name. */
  env?: Record<string, string | undefined>;
  /** Those in `env` that hold a secret, which must stay out of sudo's log. */
  secretNames?: string[];
  cwd?: string;
  /** The user to become through sudo. */
  sudo?: string;
  /** Closed when absent. An iterable is streamed, whatever its size. */
  stdin?: Buffer | AsyncIterable<Buffer>;
  /** Worth a shell of its own. The program must itself tell a whole input from one that a dropped link cut off. */
  stdinIsLarge?: boolean;
  /** Starts the program in a session of its own, logging to this file, and returns at once. `stdin` must be a Buffer. */
  detach?: string;
  /** Returning a promise holds back further output. */
  onOutput(stream: Stream, data: Buffer): Promise<void> | void;
  signal: AbortSignal;
}

export interface JobEnd {
  exitCode: number;
  /** The PATH in effect, after exit code 127. */
  path?: string;
}

export interface Machines {
  readonly local: Machine;
  /** The same machine for the same `target.name`. */
  get(target: HostTarget): Machine;
  /** Starts to connect, and to open the shell of this sudo user or the login user. A failure waits for first use. */
  warm(target: HostTarget, sudo?: string): void;
  /** Closes one host's shells and connection. */
  release(name: string): Promise<void>;
  close(): Promise<void>;
}
