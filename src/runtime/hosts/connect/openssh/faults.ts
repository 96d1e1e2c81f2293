import { HostError } from '../../../../values/errors.ts';
import { type Attempt, TurnedAway, Unreachable } from '../link.ts';
import { type LinkProcess, tailOf, whyNotStarted } from '../link-process.ts';

/** Rejects when the master ends, with what it said put in the same words as for ssh2. */
export async function failure(master: LinkProcess, { route, keyCheck, login }: Attempt): Promise<never> {
  const complaint = tailOf(master.stderr);
  await new Promise((resolve, reject) => {
    const help = "install OpenSSH's client, which this host needs";
    master.on('error', (error) => reject(new Unreachable(route, whyNotStarted(error), help)));
    master.stderr.on('end', () => setImmediate(resolve));
  });
  const said = complaint.text();
  const fingerprint = /SHA256:[\w+/]+/.exec(said)?.[0] ?? '';
  const lastLines = said.split('\n').filter((line) => !/^@|^Warning: Permanently added/.test(line));
  if (said.includes('IDENTIFICATION HAS CHANGED')) throw keyCheck.changed(fingerprint);
  if (/revoked|Host key verification failed/i.test(said)) {
    throw new HostError('untrusted', `ssh refused the host key of ${route.label}: ${lastLines.join(' ')}`);
  }
  const methods = /Permission denied \((.*)\)/.exec(said)?.[1];
  if (methods) throw login.refusal(methods.split(','));
  if (said.includes('Too many authentication')) throw login.refusal([], 'the server gave up: too many failures');
  if (said.includes('exchange_identification') && !route.setting('proxycommand')) throw new TurnedAway(route);
  throw new Unreachable(route, lastLines.slice(-3).join('; ') || 'ssh ended without a word');
}
