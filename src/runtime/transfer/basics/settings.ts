import type { FileOptions } from '../../../program/action.ts';
import type { Expr, Script } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import { sudoUser } from '../../../values/sudo-user.ts';
import { validationCode } from '../../../values/validation-code.ts';
import type { Value } from '../../../values/value.ts';

export interface FileSettings {
  mode?: number;
  /** Either may be empty. */
  user: string;
  group: string;
  /** The user to act as. */
  sudo?: string;
  /** Shell code that judges each new file. */
  validate?: string;
}

/** Fills in the values now, and checks them when the result is called: a dry run may not know them. */
export function fileSettings(
  options: FileOptions & { validate?: Script },
  context: { text(expr: Expr): string; value(expr: Expr): Value },
): () => FileSettings {
  const mode = options.mode && context.text(options.mode);
  const owner = options.owner && context.text(options.owner);
  const sudo = options.sudo === true ? 'true' : options.sudo && context.text(options.sudo);
  const validate = options.validate && validationCode(options.validate, context.value);
  return () => ({
    mode: mode === undefined ? undefined : parseMode(mode),
    ...parseOwner(owner),
    sudo: sudoUser(sudo),
    validate,
  });
}

function parseMode(text: string): number {
  const digits = /^(?:0o|0)?([0-7]{3,4})$/.exec(text)?.[1];
  if (digits) return Number.parseInt(digits, 8);
  throw new RunError(`"${text}" is not a file mode`, 'write three or four octal digits, such as "0644"');
}

function parseOwner(text: string | undefined): { user: string; group: string } {
  const [whole, user = '', group = ''] = /^([^:-][^:]*)?(?::([^:]*))?$/.exec(text ?? '') ?? [];
  if (text === undefined || (whole && (user || group))) return { user, group };
  throw new RunError(`"${text}" is not an owner`, 'write user, user:group or :group');
}

export const octal = (mode: number | undefined): string => mode?.toString(8).padStart(4, '0') ?? '';

/** A new folder's mode: where `mode` lets someone read the files, they may also enter the folder. */
export const folderMode = (own: number, { mode }: FileSettings): number =>
  mode === undefined ? own : (mode & 0o777) | ((mode & 0o444) >> 2) | 0o700;
