import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import type { Channel, HostServices } from '../transport.ts';

/** A local program, such as `ssh` or `docker exec`, whose input and output are those of a program elsewhere. */
export type LinkProcess = ChildProcessWithoutNullStreams;

const COMPLAINT_BYTES = 4000;

/** In a session of its own, so that Ctrl-C at the terminal leaves the link up for the cleanup. */
export function spawnLinkProcess(
  [program = '', ...args]: string[],
  { cwd, env }: Pick<HostServices, 'cwd' | 'env'>,
): LinkProcess {
  const child = spawn(program, args, { cwd, env, detached: true });
  child.stdin.on('error', () => {});
  return child;
}

/** Stops it with whatever it started, such as a proxy command. */
export function stopLinkProcess(child: LinkProcess): void {
  child.stdin.destroy();
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(-child.pid);
  } catch {
    // It has just ended, or it runs as another user and will end with its input.
  }
}

/** A word that the host echoes once it runs. */
export const newGreeting = (): string => `scc-${Math.random().toString(36).slice(2)}`;

/**
 * Resolves once the program has printed the greeting, and drops all up to there. Rejects with what it complained of.
 * `overhear` is told the end of what has come so far.
 */
export function greeted(child: LinkProcess, greeting: string, overhear?: (seen: string) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const complaint = tailOf(child.stderr);
    const line = new RegExp(`${greeting}\r?\n`);
    let seen = '';
    const look = (): void => {
      seen = seen.slice(-COMPLAINT_BYTES) + (child.stdout.read()?.toString('latin1') ?? '');
      const match = line.exec(seen);
      if (!match) return void overhear?.(seen);
      child.stdout.off('readable', look);
      child.stdout.unshift(Buffer.from(seen.slice(match.index + match[0].length), 'latin1'));
      complaint.giveBack();
      resolve();
    };
    child.stdout.on('readable', look);
    child.on('error', (error) => reject(new Error(whyNotStarted(error))));
    child.on('close', (code, signal) => {
      reject(new Error(complaint.text() || seen.trim() || `it ended with ${signal ?? `status ${code}`}`));
    });
  });
}

export const whyNotStarted = (error: NodeJS.ErrnoException): string =>
  error.code === 'ENOENT' ? `there is no program "${error.path}" on this machine` : error.message;

/** Keeps the end of what a stream says. */
export function tailOf(stream: Readable): { text(): string; giveBack(): void } {
  let kept = Buffer.alloc(0);
  const take = (): void => {
    kept = Buffer.concat([kept, stream.read() ?? Buffer.alloc(0)]).subarray(-COMPLAINT_BYTES);
  };
  stream.on('readable', take);
  return {
    text: () => kept.toString().replaceAll('\r', '').trim(),
    giveBack() {
      stream.off('readable', take);
      if (!stream.readableEnded) stream.unshift(kept);
    },
  };
}

/** Call it before the program can have ended. */
export function channelOf(child: LinkProcess, tty: boolean): Channel {
  return {
    stdin: child.stdin,
    stdout: child.stdout,
    stderr: child.stderr,
    tty,
    ended: new Promise((resolve) => {
      child.on('exit', (code) => resolve(code === null ? {} : { code })).on('error', () => resolve({}));
    }),
    destroy() {
      stopLinkProcess(child);
      child.stdout.destroy();
      child.stderr.destroy();
      child.unref();
    },
  };
}
