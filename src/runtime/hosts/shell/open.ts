import { readInBlocks, stayInDash } from '../../far-side/dash.ts';
import { basics, launcher, RAW } from '../../far-side/shell.ts';
import { literal } from '../../far-side/words.ts';
import type { Channel, HostTarget } from '../transport.ts';
import { Handshake, noShell } from './handshake.ts';
import { randomToken } from './marks.ts';
import type { SudoPassword } from './password.ts';
import { Shell } from './shell.ts';
import { prelude } from './starter.ts';
import { unlessAborted } from './wait.ts';
import { Wire } from './wire.ts';

export interface Opening {
  target: HostTarget;
  /** The user to become; the login user when absent. */
  user: string | undefined;
  password: SudoPassword;
  signal: AbortSignal;
}

/**
 * Takes a channel that runs BOOTSTRAP to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read
 * too much: a terminal that is not raw yet, or sudo.
 */
export async function openShell(channel: Channel, opening: Opening): Promise<Shell> {
  const wire = new Wire(channel);
  try {
    return await unlessAborted(start(wire, opening, !channel.avoidsDash), opening.signal);
  } catch (error) {
    wire.close();
    throw error;
  }
}

async function start(wire: Wire, opening: Opening, mayUseDash: boolean): Promise<Shell> {
  const { target, user } = opening;
  const handshake = new Handshake(wire, target.name);
  const expect = async (): Promise<string[]> => (await handshake.next()) ?? noShell(target, handshake);
  const base = basics(wire.token);
  if (wire.hexToken) {
    wire.send(`${RAW}; ${base}; _scc_say raw\n`);
    await expect();
  }
  const login =
    user === undefined ? undefined : await (await import('./become.ts')).become(user, wire, handshake, opening);
  const home = login ? literal(login.home) : '"$HOME"';
  // A shell says on both streams that it is ready, so that what rc files wrote to either is behind it.
  const readyAfter = async (first: string[]): Promise<string[]> => {
    const second = await expect();
    return (first.length > 1 ? first : second).slice(1);
  };
  // Stopping a step freezes its shell, and with it a sudo or su right above, which only root can wake.
  if (mayUseDash && !wire.hexToken && (user === undefined || user === 'root')) {
    wire.send(`${readInBlocks(`${base}; ${stayInDash(login?.pid)}`)}\n`);
    const answer = await expect();
    if (answer[0] === 'dash') {
      const [pid, group = '', tag = '', out, err, ...path] = await readyAfter(answer);
      const means = { hasJobs: true, hasDash: true, firstDash: { group, relays: `${out} ${err}` } };
      return new Shell(wire, { pid: Number(pid), tag, home, path: path.join(' '), ...means });
    }
  }
  const tag = randomToken();
  wire.send(`${launcher(tag, wire.hexToken)}\n${prelude(wire.token, home)}\n`);
  const [pid, kind, ...path] = await readyAfter(await expect());
  const means = { hasJobs: Boolean(kind), hasDash: mayUseDash && kind === 'jobs+dash' };
  return new Shell(wire, { pid: Number(pid), tag, home, path: path.join(' '), ...means });
}
