import type { Duplex } from 'node:stream';
import type { Algorithms, AuthHandlerMiddleware, ClientErrorExtensions } from 'ssh2';
import Client from 'ssh2/lib/client.js';
import constants from 'ssh2/lib/protocol/constants.js';
import type { HostError } from '../../../errors.ts';
import { unlessAborted } from '../../shell/wait.ts';
import { matchesPatterns } from '../config/files.ts';
import { type Attempt, BeyondSsh2, type Link, TurnedAway, Unreachable } from '../link.ts';
import type { Identity } from '../login/agent.ts';
import { readString } from '../login/wire.ts';
import { Authentication } from './authentication.ts';
import { Ssh2Link } from './link.ts';

type ClientError = NodeJS.ErrnoException & ClientErrorExtensions;

const SOCKET_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ENOTFOUND: 'no such host name',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'no route to the host',
  ENETUNREACH: 'no route to the network',
  ETIMEDOUT: 'connection timed out',
};

/** Runs SSH over a socket that may still be connecting, or may have failed already. */
export function logIn(socket: Duplex, attempt: Attempt, named: Identity | undefined): Promise<Link> {
  const { route, login, deadline } = attempt;
  const client = new Client();
  const ready = new Promise<Link>((resolve, reject) => {
    const authentication = new Authentication(attempt, named, reject);
    let stage: Stage = 'greeting';
    const fail = (error: ClientError): void => reject(explain(error, stage, attempt, authentication.offered));
    if (socket.destroyed || socket.readableEnded) return fail(socket.errored ?? new Error('closed before handshake'));
    client.on('error', (error) => error.level === 'agent' || fail(error));
    client.on('close', () => fail(new Error('the server closed the connection')));
    client.on('handshake', () => (stage = 'login'));
    client.on('change password', () => reject(login.refusal([], 'the password has expired')));
    client.on('ready', () => resolve(new Ssh2Link(client, socket, route)));
    const agent = route.setting('forwardagent') && route.agent;
    client.connect({
      sock: socket,
      username: route.username,
      algorithms: algorithms(attempt),
      hostVerifier: verifier(attempt, reject),
      authHandler: authHandler(authentication, reject),
      readyTimeout: 0,
      keepaliveInterval: route.keepalive.seconds * 1000,
      keepaliveCountMax: Number.MAX_SAFE_INTEGER,
      ...(agent && { agent, agentForward: true }),
    });
  });
  return unlessAborted(ready, deadline.signal).catch((error: unknown) => {
    socket.destroy();
    throw error;
  });
}

type Stage = 'greeting' | 'login';

/** It must not be `async`: ssh2 would take the promise for a yes. */
function verifier({ keyCheck }: Attempt, fail: (error: unknown) => void) {
  let trusted: Buffer | undefined;
  return (key: Buffer, done: (verdict: boolean) => void): void => {
    // A long connection exchanges keys again.
    if (trusted) done(trusted.equals(key));
    else {
      keyCheck
        .verify(readString(key), key)
        .then(() => {
          trusted = key;
          done(true);
        })
        .catch(fail);
    }
  };
}

function authHandler(authentication: Authentication, fail: (error: unknown) => void): AuthHandlerMiddleware {
  const methods = authentication.methods();
  return (offered, _partly, next) => {
    authentication.offered = offered ?? [];
    methods
      .next()
      .then(({ value }) => next(value || (false as never)))
      .catch(fail);
  };
}

/** Those that ssh_config allows, with AES-GCM first: it is the one cipher that Node runs at full speed. */
function algorithms({ route, keyCheck }: Attempt): Algorithms {
  const choose = (keyword: string, usual: string[], supported = usual): string[] => {
    const listed = route.setting(keyword);
    if (!listed) return usual;
    const isListed = (name: string): boolean => matchesPatterns(name, listed.replace(/^[-+^]/, '').split(','));
    const adds = /^[+^]/.test(listed);
    const allowed = listed.startsWith('-')
      ? usual.filter((name) => !isListed(name))
      : supported.filter((name) => isListed(name) || (adds && usual.includes(name)));
    if (allowed.length > 0) return allowed;
    throw new BeyondSsh2('unreachable', `ssh2 has none of the ${keyword} that ssh_config allows for ${route.label}`);
  };
  return {
    kex: choose('kexalgorithms', constants.DEFAULT_KEX, constants.SUPPORTED_KEX),
    cipher: choose('ciphers', constants.DEFAULT_CIPHER, constants.SUPPORTED_CIPHER),
    hmac: choose('macs', constants.DEFAULT_MAC, constants.SUPPORTED_MAC),
    serverHostKey: choose('hostkeyalgorithms', keyCheck.algorithms),
  } as Algorithms;
}

function explain(error: ClientError, stage: Stage, { route, login }: Attempt, offered: string[]): HostError {
  if (error.message.includes('no matching')) {
    const message = `cannot reach ${route.label}: it and ssh2 have ${error.message.replace(/.*no matching/, 'no common')}`;
    return new BeyondSsh2('unreachable', message, 'set transport = "auto" or "openssh"');
  }
  if (stage === 'greeting') {
    if (error.code === 'ECONNRESET' || error.message.includes('before handshake')) return new TurnedAway(route);
    return new Unreachable(route, SOCKET_FAULTS[error.code ?? ''] ?? error.message);
  }
  const isExhausted = error.level === 'client-authentication';
  if (!isExhausted && typeof error.code !== 'number') return new Unreachable(route, error.message);
  const refusal = login.refusal(offered, isExhausted ? undefined : `the server gave up: ${error.message}`);
  const kerberosMayWork = offered.includes('gssapi-with-mic') && !login.tried.has('a password');
  return kerberosMayWork ? new BeyondSsh2('login', refusal.message, refusal.help) : refusal;
}
