import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { expandHome } from '../../../files/home.ts';
import { mistake } from '../../../jinja/errors.ts';
import { limitSize } from '../../../jinja/limits.ts';
import { str } from '../../../jinja/values/print.ts';
import { asText } from '../../../jinja/values/take.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { textOf } from '../../../values/bytes.ts';
import { systemReason } from '../../../values/system-reason.ts';
import { newSalt, passwordHash, randomText } from '../filters/hashes.ts';
import type { LookupContext, LookupOptions, PlayLookup } from './definition.ts';
import { termWithSettings } from './words.ts';

const OPTIONS = ['length', 'chars', 'encrypt', 'seed'];

const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const DIGITS = '0123456789';

/** Those of Python's `string` module. Any other word stands for its own characters. */
const CHARACTER_SETS = new Map([
  ['ascii_letters', LOWER + LOWER.toUpperCase()],
  ['ascii_lowercase', LOWER],
  ['ascii_uppercase', LOWER.toUpperCase()],
  ['digits', DIGITS],
  ['hexdigits', `${DIGITS}abcdefABCDEF`],
  ['octdigits', '01234567'],
  ['punctuation', '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~'],
]);

/** Two commas in a row stand for the comma itself. */
function charactersOf(sets: JinjaValue): string {
  const names = Array.isArray(sets)
    ? sets.map(str)
    : [...(str(sets).includes(',,') ? ',' : ''), ...str(sets).split(',')];
  return names.map((name) => CHARACTER_SETS.get(name) ?? name).join('');
}

function newPassword(settings: LookupOptions): string {
  const length = Number(str(settings.get('length') ?? 20n));
  if (!Number.isInteger(length) || length < 1) mistake("a password's `length` is a whole number above 0");
  limitSize(length, 'items');
  const sets = settings.get('chars') ?? ['ascii_letters', 'digits', '.,:-_'];
  return randomText(charactersOf(sets), length, settings.get('seed'));
}

function keep(path: string, written: string, line: string, { controller }: LookupContext): void {
  const { files, isFolderTemporary } = controller;
  if (isFolderTemporary && (!/^[/~]/.test(written) || path.startsWith(`${files.root}/`)))
    mistake(
      `the new password in ${files.shown(path)} would be lost, since a bundle's own files last for one run`,
      "give the lookup an absolute path that does not start at the playbook's folder",
    );
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(path, `${line}\n`, { mode: 0o600 });
  } catch (error) {
    mistake(`cannot keep the password in ${path}: ${systemReason(error)}`);
  }
}

/** A password is made at the first use and kept in its file, with its salt once it has been hashed. */
function passwordIn(term: JinjaValue, options: LookupOptions, context: LookupContext): string {
  const { subject, settings } = termWithSettings(asText(term), options, 'password', OPTIONS);
  const path = resolve(context.playFolder, expandHome(subject));
  const isKept = path !== '/dev/null';
  const stored = isKept && existsSync(path) ? textOf(context.readFile(path)).trimEnd() : undefined;
  const [password = '', knownSalt] = (stored ?? newPassword(settings)).split(/ salt=(\S+)$/);
  const scheme = settings.get('encrypt') ?? null;
  const salt = knownSalt ?? (scheme === null ? undefined : newSalt());
  const line = salt === undefined ? password : `${password} salt=${salt}`;
  if (isKept && line !== stored && !context.controller.onlyLooks) keep(path, subject, line, context);
  const given = scheme === null ? password : passwordHash(password, scheme, salt);
  context.keepSecret(given);
  return given;
}

export const password: PlayLookup = {
  options: OPTIONS,
  run: (terms, options, context) => terms.map((term) => passwordIn(term, options, context)),
};
