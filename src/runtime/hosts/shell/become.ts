import becomeUser from '#host/session/become.sh';
import greet from '#host/session/greet.sh';
import { Missing, RunError } from '../../../values/errors.ts';
import type { HostTarget } from '../transport.ts';
import { call } from './encode.ts';
import { type Handshake, noShell } from './handshake.ts';
import type { SudoPassword } from './password.ts';
import type { Wire } from './wire.ts';

interface Becoming {
  target: HostTarget;
  user: string;
  password: SudoPassword;
  signal: AbortSignal;
}

/** Of the shell that sudo took the place of. */
type LoginShell = [pid: string, home: string];

/** Makes a starting shell another user's. All is decided by marks and the end of the channel, never by sudo's wording. */
export async function become(wire: Wire, handshake: Handshake, becoming: Becoming): Promise<LoginShell> {
  const { target, user, password, signal } = becoming;
  wire.send(call(becomeUser, handshake.publicToken, wire.kind, 'bytes', user, greet));

  let login: LoginShell | undefined;
  let [isAsked, isIn] = [false, false];
  while (!isIn || !login) {
    const [kind, ...words] = (await handshake.next()) ?? [];
    if (kind === 'login') login = [words[0] ?? '', words.slice(1).join(' ')];
    else if (kind === 'hello') isIn = true;
    else if (kind === 'ask') {
      if (isAsked) throw password.refused(true);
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
  // sudo says this after "unknown user", and it would send the reader the wrong way.
  const cause = said.replace(/\s+sudo: error initializing audit plugin.*/, '');
  // Any other user may be one that the scenario makes.
  return new (user === 'root' ? RunError : Missing)(
    `sudo on ${name} refused to run a shell as ${user}${cause}`,
    `${needsTerminal}if sudoers allows only certain programs, write the command as a list`,
  );
}
