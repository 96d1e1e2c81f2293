import type { ClientErrorExtensions } from 'ssh2';
import type { HostError } from '../../../../values/errors.ts';
import { allowsMethod } from '../config/honoured.ts';
import { type Attempt, BeyondSsh2, howToGetOpenssh, TurnedAway, Unreachable } from '../link.ts';

/** `login` begins once keys have been exchanged. */
export type Stage = 'greeting' | 'login';

export type ClientError = NodeJS.ErrnoException & ClientErrorExtensions;

const SOCKET_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ENOTFOUND: 'no such host name',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'no route to the host',
  ENETUNREACH: 'no route to the network',
  ETIMEDOUT: 'connection timed out',
};

/** One of ssh2's errors in the operator's words. `offered` are the ways to log in that the server takes. */
export function explain(error: ClientError, stage: Stage, { route, login }: Attempt, offered: string[]): HostError {
  if (error.message.includes('no matching')) {
    const message = `cannot reach ${route.label}: it and ssh2 have ${error.message.replace(/.*no matching/, 'no common')}`;
    return new BeyondSsh2('unreachable', message, howToGetOpenssh(route));
  }
  if (stage === 'greeting') {
    if (error.code === 'ECONNRESET' || error.message.includes('before handshake')) return new TurnedAway(route);
    return new Unreachable(route, SOCKET_FAULTS[error.code ?? ''] ?? error.message);
  }
  const isExhausted = error.level === 'client-authentication';
  if (!isExhausted && typeof error.code !== 'number') return new Unreachable(route, error.message);
  const refusal = login.refusal(offered, isExhausted ? undefined : `the server gave up: ${error.message}`);
  const kerberosMayWork =
    offered.includes('gssapi-with-mic') && allowsMethod(route, 'gssapi-with-mic') && !login.tried.has('a password');
  return kerberosMayWork ? new BeyondSsh2('login', refusal.message, refusal.help) : refusal;
}
