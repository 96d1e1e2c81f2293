// The lines of a file in /etc/pam.d, as Ansible reads and spells them.
import { RunError } from '../../../values/errors.ts';

export interface PamRule {
  type: string;
  control: string;
  path: string;
  args: string[];
}

/** Text is a comment, an empty line or an `@include`. */
export type PamLine = PamRule | string;

export const PAM_TYPES = ['account', 'auth', 'password', 'session'].flatMap((type) => [type, `-${type}`]);

const SIMPLE_CONTROLS = ['required', 'requisite', 'sufficient', 'optional', 'include', 'substack', 'definitive'];

/** Those of pam.conf(5). */
const RETURN_VALUES = `success open_err symbol_err service_err system_err buf_err perm_denied auth_err cred_insufficient
  authinfo_unavail user_unknown maxtries new_authtok_reqd acct_expired session_err cred_unavail cred_expired cred_err
  no_module_data conv_err authtok_err authtok_recover_err authtok_lock_busy authtok_disable_aging try_again ignore abort
  authtok_expired module_unknown bad_item conv_again incomplete default`.split(/\s+/);

const RULE = /^\s*(-?(?:account|auth|password|session))\s+(\[[^\]]*\]|\S+)\s+(\S+)(.*)$/s;

export const argumentsIn = (text: string): string[] => text.match(/\[[^\]]*\]|\S+/g) ?? [];

export function readPamLine(line: string, place: string): PamLine {
  if (/^(?:#|@include|\s*$)/.test(line)) return line;
  const [, type, control = '', path = '', rest = ''] = RULE.exec(line) ?? [];
  if (type === undefined) throw new RunError(`${place} is no rule of PAM, and does not start with # or @include`);
  return { type, control, path, args: argumentsIn(rest) };
}

export const spellPamLine = (line: PamLine): string =>
  typeof line === 'string' ? line : [line.type.padEnd(10), line.control, line.path, ...line.args].join(' ');

/** A wrong one would make PAM refuse every login. */
export function expectControl({ control }: PamRule): void {
  const isPair = (pair: string): boolean =>
    RETURN_VALUES.includes(/^(\w+)=(?:ignore|bad|die|ok|done|reset|\d+)$/.exec(pair)?.[1] ?? '');
  const pairs = /^\[(.*)\]$/.exec(control)?.[1]?.trim().split(/\s+/);
  if (pairs ? pairs.every(isPair) : SIMPLE_CONTROLS.includes(control)) return;
  throw new RunError(
    `PAM has no control ${control}`,
    `write [value=action …], or one of ${SIMPLE_CONTROLS.join(', ')}`,
  );
}
