import { ignore } from '../../shell/wait.ts';
import { type Attempt, type Link, Unreachable } from '../link.ts';
import { openSocket } from './socket.ts';

export async function connectSsh2(attempt: Attempt): Promise<Link> {
  const { route, login, tunnel } = attempt;
  if (route.setting('proxycommand') && !tunnel) {
    throw new Unreachable(route, 'ssh2 cannot use the ProxyCommand of ssh_config', 'set transport = "auto"');
  }
  const keyFile = login.keyring.named(route);
  const named = keyFile && (await login.identity(keyFile));
  const socket = (tunnel ?? openSocket(route)).on('error', ignore);
  // Node dials a tick later. The server then starts its side while ssh2 loads.
  await new Promise((resolve) => process.nextTick(resolve));
  return (await import('./client.ts')).logIn(socket, attempt, named);
}
