import { RunError } from '../../../values/errors.ts';
import type { HostServices, HostTarget } from '../transport.ts';

/** One host's sudo password. */
export interface SudoPassword {
  /** Call it only once sudo has asked. The line ends in a newline. */
  line(signal: AbortSignal): Promise<string>;
  /** Records that sudo asked again. The password is not tried twice, which could lock the account. */
  refused(): RunError;
  /** Set once it has been refused. */
  readonly refusal: RunError | undefined;
}

const HOW_TO_GIVE = 'set SCC_SUDO_PASSWORD, or `sudo_password` in [credentials]';

/** A password that has to be typed is asked for once, and serves every host. */
export function sudoPasswords(services: HostServices): (target: HostTarget) => SudoPassword {
  const { env, ask } = services;
  let typed: Promise<string> | undefined;

  const find = async (target: HostTarget, signal: AbortSignal): Promise<string> => {
    const given = target.sudoPassword || env.SCC_SUDO_PASSWORD || target.password || env.SCC_PASSWORD;
    if (given) return given;
    if (!ask) throw new RunError(`sudo on ${target.name} asks for a password, and none was given`, HOW_TO_GIVE);
    typed ??= ask({ about: 'secret', text: `sudo password for ${target.name}` }, signal);
    return typed;
  };

  return (target) => {
    let refusal: RunError | undefined;
    return {
      async line(signal) {
        const password = await find(target, signal);
        services.addSecret(password);
        // The rest would be read as code, or as the command's input.
        if (/[\r\n]./s.test(password.trimEnd())) throw new RunError('a sudo password cannot have several lines');
        return `${password.replace(/[\r\n]\s*$/, '')}\n`;
      },
      refused() {
        refusal = new RunError(`sudo on ${target.name} refused the password`, HOW_TO_GIVE);
        return refusal;
      },
      get refusal() {
        return refusal;
      },
    };
  };
}
