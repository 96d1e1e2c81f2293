import { HostError, NoShell, RunError } from '../../errors.ts';
import { stayInDash } from '../../far-side/dash.ts';
import { basics, LOOP, launcher } from '../../far-side/shell.ts';
import type { Channel, HostTarget } from '../transport.ts';
import { literal } from './encode.ts';
import { Handshake } from './handshake.ts';
import { MARK_START, randomToken } from './marks.ts';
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

const RAW = 'stty raw -echo -iexten 2>/dev/null';

/**
 * Takes a channel that runs BOOTSTRAP to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read
 * too much: a terminal that is not raw yet, or sudo.
 */
export async function openShell(channel: Channel, opening: Opening): Promise<Shell> {
  const wire = new Wire(channel);
  try {
    return await unlessAborted(start(wire, opening), opening.signal);
  } catch (error) {
    wire.close();
    throw error;
  }
}

async function start(wire: Wire, opening: Opening): Promise<Shell> {
  const { target, user } = opening;
  const handshake = new Handshake(wire, target.name);
  const expect = async (): Promise<string[]> => (await handshake.next()) ?? noShell(target, handshake);
  const base = basics(wire.token);
  if (wire.hexToken) {
    wire.send(`${RAW}; ${base}; _scc_say raw\n`);
    await expect();
  }
  const home = user === undefined ? '"$HOME"' : literal(await become(user, wire, handshake, opening));
  // A shell says on both streams that it is ready, so that what rc files wrote to either is behind it.
  const readyAfter = async (first: string[]): Promise<string[]> => {
    const second = await expect();
    return (first.length > 1 ? first : second).slice(1);
  };
  if (!wire.hexToken) {
    wire.send(`${base}; ${stayInDash(user === undefined ? '$$' : '$PPID')}\n`);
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
  const means = { hasJobs: Boolean(kind), hasDash: kind === 'jobs+dash' };
  return new Shell(wire, { pid: Number(pid), tag, home, path: path.join(' '), ...means });
}

/** Returns the login user's home. All is decided by marks and the end of the channel, never by sudo's wording. */
async function become(user: string, wire: Wire, handshake: Handshake, opening: Opening): Promise<string> {
  const { target, password, signal } = opening;
  const name = literal(user);
  // The prompt and the greeting show in `ps` and in sudo's log, so their mark is not the wire's.
  const { promptToken } = handshake;
  const greet = `printf "\\036%s%s\\n" ${promptToken} in`;
  const enter = `sh -c '${wire.hexToken ? `${RAW}; ` : ''}${greet}; ${LOOP}'`;
  const prompt = `"${MARK_START}${promptToken}ask$_scc_n"`;
  const ways = [
    `case \${USER:-${name}} in ${name}) [ "$(id -un)" != ${name} ] || exec ${enter} ;; esac`,
    `command -v sudo >/dev/null && exec sudo -H -S -p ${prompt} -u ${name} -- ${enter}`,
    `[ "$(id -u)" = 0 ] && exec su -s /bin/sh -c ${literal(`exec ${enter}`)} -- ${name}`,
    '_scc_say absent; exit',
  ];
  wire.send(`${basics(wire.token)}; _scc_say home "$HOME"; ${ways.join('; ')}\n`);

  let home: string | undefined;
  let [isAsked, isIn] = [false, false];
  while (!isIn || home === undefined) {
    const [kind, ...words] = (await handshake.next()) ?? [];
    if (kind === 'home') home = words.join(' ');
    else if (kind === 'in') isIn = true;
    else if (kind === 'ask') {
      if (isAsked || password.refusal) throw password.refused();
      isAsked = true;
      wire.send(await password.line(signal));
    } else if (kind === 'absent') throw noSudo(target);
    else if (home === undefined || handshake.exitCode === undefined) noShell(target, handshake);
    else throw sudoRefusal(target, user, handshake.said);
  }
  return home;
}

function noShell({ name }: HostTarget, { exitCode, said }: Handshake): never {
  if (exitCode === undefined) throw new HostError('unreachable', `the connection to ${name} closed${said}`);
  throw new NoShell(
    'login',
    `no shell could be started on ${name} (exit code ${exitCode})${said}`,
    'the account needs a login shell that runs commands, and `sh` on its PATH',
  );
}

const noSudo = ({ name }: HostTarget): RunError =>
  new RunError(
    `sudo is not installed on ${name}`,
    'install it, log in as root, or set `sudo = false` in [credentials] to run such steps as the login user',
  );

function sudoRefusal({ name, tty, transport }: HostTarget, user: string, said: string): RunError {
  const needsTerminal =
    tty || transport === 'local' ? '' : 'if sudoers has `requiretty`, set `tty = true` on the host; ';
  return new RunError(
    `sudo on ${name} refused to run a shell as ${user}${said}`,
    `${needsTerminal}if sudoers allows only certain programs, write the command as a list`,
  );
}
