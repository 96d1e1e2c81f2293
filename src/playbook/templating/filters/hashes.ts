import { createHash } from 'node:crypto';
import { encrypt } from 'unixcrypt';
import { mistake, unsupported } from '../../../jinja/errors.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { str } from '../../../jinja/values/print.ts';
import { asInteger, asText, isTrue } from '../../../jinja/values/take.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { bytesOf } from '../../../values/bytes.ts';
import { chanceOf } from './chance.ts';

const SALT_CHARACTERS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const LONGEST_SALT = 16;
const MOST_ROUNDS = 5_000_000;

export function randomText(characters: string, length: number, seed?: JinjaValue): string {
  const [choices, below] = [[...characters], chanceOf(seed)];
  return Array.from({ length }, () => choices[below(choices.length)]).join('');
}

export const newSalt = (length = LONGEST_SALT): string => randomText(SALT_CHARACTERS, length);

/** A hash for /etc/shadow, as Ansible makes it where it has no passlib: of 5000 rounds, unless told otherwise. */
export function passwordHash(
  password: JinjaValue,
  kind: JinjaValue = 'sha512',
  salt: JinjaValue = null,
  saltSize: JinjaValue = null,
  rounds: JinjaValue = null,
): string {
  const id =
    { sha512: 6, sha256: 5 }[asText(kind).replace(/_crypt$/, '')] ??
    unsupported(`password hash \`${asText(kind)}\``, 'there are sha512 and sha256');
  const text = salt === null ? newSalt(asInteger(saltSize ?? BigInt(LONGEST_SALT))) : str(salt);
  if (!/^[./\da-z]{1,16}$/i.test(text)) mistake(`a salt is 1 to ${LONGEST_SALT} letters, digits, dots and slashes`);
  if (asInteger(rounds ?? 0n) > MOST_ROUNDS) mistake(`\`rounds\` is at most ${MOST_ROUNDS}`);
  return encrypt(asText(password), `$${id}$${isTrue(rounds) ? `rounds=${rounds}$` : ''}${text}`);
}

/** A UUID of version 5. The usual namespace is the one that Ansible documents. */
function toUuid(value: JinjaValue, namespace: JinjaValue = '361E6D51-FAEC-444A-9079-341386DA8E2E'): string {
  const digits = asText(namespace).replaceAll('-', '');
  if (!/^[\da-f]{32}$/i.test(digits)) mistake('the `namespace` of `to_uuid` is no UUID');
  const bytes = createHash('sha1')
    .update(digits, 'hex')
    .update(bytesOf(str(value)))
    .digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const HASH_FILTERS: JinjaSignatures<JinjaValue> = {
  'password_hash hashtype? salt? salt_size? rounds?': passwordHash,
  'to_uuid namespace?': toUuid,
};
