import { RunError } from '../../../values/errors.ts';
import { readInBlocks } from '../../far-side/dash.ts';
import { basics, LOOP, RAW } from '../../far-side/shell.ts';
import { literal } from '../../far-side/words.ts';
import type { HostTarget } from '../transport.ts';
import { type Handshake, noShell } from './handshake.ts';
import { MARK_START } from './marks.ts';
import type { Opening } from './open.ts';
import type { Wire } from './wire.ts';

/** The shell that sudo took the place of. */
interface LoginShell {
  pid: string;
  home: string;
}

/** Makes a starting shell another user's. All is decided by marks and the end of the channel, never by sudo's wording. */
export async function become(user: string, wire: Wire, handshake: Handshake, opening: Opening): Promise<LoginShell> {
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
  wire.send(`${readInBlocks(`${basics(wire.token)}; _scc_say login $$ "$HOME"; ${ways.join('; ')}`)}\n`);

  let login: LoginShell | undefined;
  let [isAsked, isIn] = [false, false];
  while (!isIn || !login) {
    const [kind, ...words] = (await handshake.next()) ?? [];
    if (kind === 'login') login = { pid: words[0] ?? '', home: words.slice(1).join(' ') };
    else if (kind === 'in') isIn = true;
    else if (kind === 'ask') {
      if (isAsked || password.refusal) throw password.refused();
      isAsked = true;
      wire.send(await password.line(signal));
    } else if (kind === 'absent') throw noSudo(target);
    else if (!login || handshake.exitCode === undefined) noShell(target, handshake);
    else throw sudoRefusal(target, user, handshake.said);
  }
  return login;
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
