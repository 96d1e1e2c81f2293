import load from '#host/session/load.sh';
import session from '#host/session/main.sh';
import { BOOTSTRAP, bootstrapOnTerminal } from '../bootstrap.ts';
import type { Channel, HostTarget, Transport } from '../transport.ts';
import { call } from './encode.ts';
import { Handshake, noShell, OtherShape } from './handshake.ts';
import { randomToken } from './marks.ts';
import type { SudoPassword } from './password.ts';
import { Shell } from './shell.ts';
import { unlessAborted } from './wait.ts';
import { Wire, type WireShape } from './wire.ts';

interface Opening {
  target: HostTarget;
  /** Absent for the login user. */
  becoming?: { user: string; password: SudoPassword };
  /** What an earlier shell of this host found. */
  shape: WireShape;
  signal: AbortSignal;
}

/**
 * Opens a channel, and takes it to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read
 * too much: a terminal that is not raw yet, sudo, or the `head` that takes the session's code.
 */
export async function openShell(transport: Transport, opening: Opening): Promise<Shell> {
  const { target, shape } = opening;
  const publicToken = randomToken();
  const channel = await transport.open(shape === 'terminal' ? bootstrapOnTerminal(publicToken) : BOOTSTRAP);
  const wire = new Wire(channel, shape);
  try {
    return await unlessAborted(start(wire, new Handshake(wire, target, publicToken), channel, opening), opening.signal);
  } catch (error) {
    wire.close();
    throw error;
  }
}

async function start(wire: Wire, handshake: Handshake, { avoidsDash }: Channel, opening: Opening): Promise<Shell> {
  const { target, becoming } = opening;
  const expect = async (): Promise<string[]> => (await handshake.next()) ?? noShell(target, handshake);
  if (wire.kind === 'terminal') await expect();
  const login = becoming
    ? await (await import('./become.ts')).become(wire, handshake, { ...opening, ...becoming })
    : [];
  const relay = ['bytes', wire.hexToken ?? ''];
  const words = [wire.token, randomToken(), wire.kind, ...relay, avoidsDash ? 'no-dash' : 'dash', ...login];
  wire.send(`${call(load, ...words)}${session}\n`);
  // A shell says on both streams that it is ready, so that what rc files wrote to either is behind it.
  const [first, second] = [await expect(), await expect()];
  if (opening.shape === 'pipes' && handshake.streams.size === 1) throw new OtherShape('joined');
  const facts = (first.length > 1 ? first : second).slice(1);
  return new Shell(wire, { identity: facts.slice(0, 3).join(' '), path: facts.slice(3).join(' ') });
}
