import type { Duplex } from 'node:stream';
import type { AuthHandlerMiddleware } from 'ssh2';
import Client from 'ssh2/lib/client.js';
import { unlessAborted } from '../../shell/wait.ts';
import { sessionEnv } from '../config/session-env.ts';
import type { Attempt, Link } from '../link.ts';
import type { Identity } from '../login/agent.ts';
import { keyType } from '../login/encoding.ts';
import { algorithms } from './algorithms.ts';
import { Authentication } from './authentication.ts';
import { type ClientError, explain, type Stage } from './faults.ts';
import { Ssh2Link } from './link.ts';

/** Runs SSH over a socket that may have failed already. */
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
    client.on('ready', () => resolve(new Ssh2Link(client, socket, route, sessionEnv(route, attempt.services.env))));
    client.connect({
      sock: socket,
      username: route.username,
      algorithms: algorithms(attempt),
      hostVerifier: verifier(attempt, reject),
      authHandler: authHandler(authentication, reject),
      readyTimeout: 0,
      keepaliveInterval: route.keepalive.seconds * 1000,
      keepaliveCountMax: Number.MAX_SAFE_INTEGER,
      agent: route.forwardedAgent,
    });
  });
  return unlessAborted(ready, deadline.signal).catch((error: unknown) => {
    socket.destroy();
    throw error;
  });
}

/** It must not be `async`: ssh2 would take the promise for a yes. */
function verifier({ keyCheck }: Attempt, fail: (error: unknown) => void) {
  let trusted: Buffer | undefined;
  return (key: Buffer, done: (verdict: boolean) => void): void => {
    // A long connection exchanges keys again.
    if (trusted) done(trusted.equals(key));
    else {
      keyCheck
        .verify(keyType(key), key)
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
