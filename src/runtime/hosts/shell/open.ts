import greet from '#host/session/greet.sh';
import load from '#host/session/load.sh';
import session from '#host/session/main.sh';
import type { Channel, HostTarget } from '../transport.ts';
import { become } from './become.ts';
import { call } from './encode.ts';
import { Handshake, noShell } from './handshake.ts';
import { randomToken } from './marks.ts';
import type { SudoPassword } from './password.ts';
import { Shell } from './shell.ts';
import { unlessAborted } from './wait.ts';
import { Wire } from './wire.ts';

interface Opening {
  target: HostTarget;
  /** The user to become; the login user when absent. */
  user: string | undefined;
  password: SudoPassword;
  signal: AbortSignal;
}

/**
 * Takes a channel that runs BOOTSTRAP to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read
 * too much: a terminal that is not raw yet, sudo, or the `head` that takes the session's code.
 */
export async function openShell(channel: Channel, opening: Opening): Promise<Shell> {
  const wire = new Wire(channel);
  try {
    return await unlessAborted(start(wire, channel, opening), opening.signal);
  } catch (error) {
    wire.close();
    throw error;
  }
}

async function start(wire: Wire, { avoidsDash }: Channel, opening: Opening): Promise<Shell> {
  const { target, user } = opening;
  const handshake = new Handshake(wire, target.name);
  const expect = async (): Promise<string[]> => (await handshake.next()) ?? noShell(target, handshake);
  if (wire.kind === 'terminal') {
    wire.send(call(greet, handshake.publicToken, wire.kind));
    await expect();
  }
  const login = user === undefined ? [] : await become(wire, handshake, { ...opening, user });
  const relay = ['bytes', wire.hexToken ?? ''];
  const words = [wire.token, randomToken(), wire.kind, ...relay, avoidsDash ? 'no-dash' : 'dash', ...login];
  wire.send(`${call(load, ...words)}${session}\n`);
  // A shell says on both streams that it is ready, so that what rc files wrote to either is behind it.
  const [first, second] = [await expect(), await expect()];
  const facts = (first.length > 1 ? first : second).slice(1);
  return new Shell(wire, { identity: facts.slice(0, 3).join(' '), path: facts.slice(3).join(' ') });
}
