import { spawnSync } from 'node:child_process';
import { UsageError } from '../values/errors.ts';

/** Writes `FILE.sig`. ssh-keygen does the work, so that agents, passphrases and hardware keys all serve. */
export function sign(file: string, key: string): void {
  const { error, status, stderr } = spawnSync('ssh-keygen', ['-q', '-Y', 'sign', '-n', 'file', '-f', key, file], {
    stdio: ['inherit', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (error) throw new UsageError(`cannot run ssh-keygen: ${error.message}`, '--sign needs OpenSSH 8.1 or newer');
  if (status === 0) return;
  throw new UsageError(
    `cannot sign with ${key}: ${stderr.trim().split(/\r?\n/).at(-1)}`,
    'give a private key that only you can read, or the public half of a key that ssh-agent holds',
  );
}
