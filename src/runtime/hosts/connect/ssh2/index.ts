import type { Duplex } from 'node:stream';
import { ignore } from '../../shell/wait.ts';
import type { Attempt, Link } from '../link.ts';
import { type ClientError, explain } from './faults.ts';
import { openSocket } from './socket.ts';

export async function connectSsh2(attempt: Attempt): Promise<Link> {
  const { route, login } = attempt;
  const keyFile = login.keyring.named(route);
  const named = keyFile && (await login.identity(keyFile));
  const [socket, { logIn }] = await Promise.all([dial(attempt), loadClient()]);
  return logIn(socket, attempt, named);
}

async function dial(attempt: Attempt): Promise<Duplex> {
  const { route, tunnel, deadline } = attempt;
  try {
    return (tunnel ?? (await openSocket(route, deadline.signal))).on('error', ignore);
  } catch (error) {
    deadline.signal.throwIfAborted();
    throw explain(error as ClientError, 'greeting', attempt, []);
  }
}

/** Node dials a tick later. The server then starts its side while ssh2 loads. */
async function loadClient(): Promise<typeof import('./client.ts')> {
  await new Promise((resolve) => process.nextTick(resolve));
  return import('./client.ts');
}
