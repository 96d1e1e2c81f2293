import { RunError } from '../../../values/errors.ts';
import type { HostServices, HostTarget } from '../transport.ts';

/** The password for one start of sudo. */
export interface SudoPassword {
  /** Call it only once sudo has asked. The line ends in a newline. */
  line(signal: AbortSignal): Promise<string>;
  /** Records that sudo asked again. No password is tried twice, which could lock the account. */
  refused(mayStartAgain: boolean): RunError;
}

/** One host's sudo. */
export interface SudoAccess {
  /** Calls `start`, and again while sudo refuses a password that was typed and may be typed again. */
  withPassword<Result>(start: (password: SudoPassword) => Promise<Result>): Promise<Result>;
  /** Set once no other password will be tried. */
  readonly refusal: RunError | undefined;
}

const HOW_TO_GIVE = 'set SCC_SUDO_PASSWORD, or `sudo_password` in [credentials]';

/** As many as sudo itself allows by default. */
const MOST_TRIES = 3;

class Mistyped extends RunError {}

/** A password that has to be typed is asked for once, and serves every host that takes it. */
export function sudoAccess(services: HostServices): (target: HostTarget) => SudoAccess {
  const { env, ask } = services;
  let lastTyped: Promise<string> | undefined;

  return (target) => {
    const given = target.sudoPassword || env.SCC_SUDO_PASSWORD || target.password || env.SCC_PASSWORD;
    const refusedHere = new Set<Promise<string> | undefined>();
    /** A host keeps to the one that works for it, whatever is typed for another. */
    let typed: Promise<string> | undefined;
    let refusal: RunError | undefined;

    const typedPassword = (signal: AbortSignal): Promise<string> => {
      if (!ask) throw new RunError(`sudo on ${target.name} asks for a password, and none was given`, HOW_TO_GIVE);
      if (typed && !refusedHere.has(typed)) return typed;
      if (!lastTyped || refusedHere.has(lastTyped)) {
        const again = refusedHere.size > 0 ? 'That password was refused. ' : '';
        lastTyped = ask({ about: 'secret', text: `${again}sudo password for ${target.name}` }, signal);
      }
      typed = lastTyped;
      return typed;
    };

    const newPassword = (): SudoPassword => {
      let sent: Promise<string> | undefined;
      return {
        async line(signal) {
          if (refusal) throw refusal;
          sent = given ? Promise.resolve(given) : typedPassword(signal);
          const password = await sent;
          services.addSecret(password);
          // The rest would be read as code, or as the command's input.
          if (/[\r\n]./s.test(password.trimEnd())) throw new RunError('a sudo password cannot have several lines');
          return `${password.replace(/[\r\n]\s*$/, '')}\n`;
        },
        refused(mayStartAgain) {
          const message = `sudo on ${target.name} refused the password`;
          refusedHere.add(sent);
          if (mayStartAgain && !given && refusedHere.size < MOST_TRIES) return new Mistyped(message, HOW_TO_GIVE);
          refusal = new RunError(message, HOW_TO_GIVE);
          return refusal;
        },
      };
    };

    return {
      async withPassword(start) {
        for (;;) {
          try {
            return await start(newPassword());
          } catch (error) {
            if (!(error instanceof Mistyped)) throw error;
          }
        }
      },
      get refusal() {
        return refusal;
      },
    };
  };
}
