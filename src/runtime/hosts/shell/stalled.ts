// A login that has been let in, and yet does not come to a shell.
import { HostError } from '../../../values/errors.ts';
import type { HostTarget } from '../transport.ts';

const FIRST_WORD_MS = 30_000;

export const firstWordLimit = ({ connectTimeoutMs = FIRST_WORD_MS }: HostTarget): number =>
  Math.min(connectTimeoutMs, 2 ** 31 - 1);

/** sshd's own words, after which it runs `passwd` on a terminal and otherwise ends the session. */
export const saysExpired = (printed: string): boolean => printed.includes('WARNING: Your password has expired.');

/** The end of a sentence: what the host last printed, after a colon. */
export function lastWords(printed: string): string {
  const lines = printed.split(/[\r\n]+/).filter((line) => line.trim() && !line.includes('_scc'));
  return lines.length > 0 ? `: ${lines.slice(-3).join('\n')}` : '';
}

export function stalledLogin({ name }: HostTarget, printed: string): HostError {
  if (saysExpired(printed)) {
    const message = `cannot log in to ${name}: the account's password has expired`;
    return new HostError('login', message, 'log in with ssh and change it, or lift the expiry with `chage`');
  }
  const help =
    'an rc file, or sudo, may be waiting for an answer that scc cannot give; if it is only slow, raise connect_timeout';
  return new HostError('login', `${name} fell silent while its shell started${lastWords(printed)}`, help);
}
