import type { Readable, Writable } from 'node:stream';
import type { SFTPWrapper } from 'ssh2';
import type { LogLevel } from '../../values/display.ts';
import type { Ask } from '../options.ts';

/** A way to start programs on one host: ssh2, the system `ssh`, this machine, or a command that reaches a shell. */
export interface Transport {
  /** Runs a command line as a login shell would. Waits its turn when the server allows no more sessions. */
  open(command: string): Promise<Channel>;
  /** For an account without a shell. Only ssh2 has it. */
  sftp?(): Promise<SFTPWrapper | undefined>;
  /** False once the link has dropped. */
  readonly alive: boolean;
  close(): Promise<void>;
}

export interface Channel {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  /** A terminal: both streams arrive on `stdout`, and the host must put it in raw mode. */
  tty: boolean;
  /** Output is sure to go on after `stdin` has been ended. */
  halfCloses?: boolean;
  /** Its environment holds something that dash would drop. */
  avoidsDash?: boolean;
  /** Never rejects. `code` is absent when the program was killed or the link dropped. */
  ended: Promise<{ code?: number }>;
  destroy(): void;
}

/** A host with its templates filled in. What is absent comes from ssh_config or the defaults. */
export interface HostTarget {
  name: string;
  address: string;
  port?: number;
  username?: string;
  password?: string;
  /** An absolute path, or the key's own text. */
  privateKey?: string;
  passphrase?: string;
  /**
   * For a jump host that the scenario does not define. The key is that of the host behind it, so its own are tried too,
   * and `username` counts only where ssh_config names no user.
   */
  borrows?: { key: boolean; username: boolean };
  sudoPassword?: string;
  /** False when `remote_sudo` runs as the login user. */
  sudo: boolean;
  jump?: HostTarget;
  hostKey?: string;
  /** As ssh's `-F` and `-o`. */
  sshConfig?: string;
  sshOptions?: string[];
  connectTimeoutMs?: number;
  transport: 'auto' | 'ssh2' | 'openssh' | 'local' | string[];
  /** Takes the place of a `transport` command for the first shell, and may wait for resources as long as it likes. */
  firstCommand?: string[];
  tty: boolean;
}

export const isOverSsh = ({ transport }: HostTarget): boolean => transport !== 'local' && !Array.isArray(transport);

/** What connections and shells need from the run. */
export interface HostServices {
  cwd: string;
  env: Record<string, string | undefined>;
  knownHosts?: string;
  acceptNewHostKeys?: boolean;
  ask?: Ask;
  /** Masks a password that was typed at a prompt. */
  addSecret(secret: string): void;
  log(level: LogLevel, message: string, host?: string): void;
  /** Aborts when the run gives up its cleanup. */
  abandon: AbortSignal;
}

/** Makes transports for one run, sharing jump hosts among them. */
export interface Connector {
  /** Rejects with a HostError. */
  connect(target: HostTarget, signal: AbortSignal): Promise<Transport>;
  close(): Promise<void>;
}
