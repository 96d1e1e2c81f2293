// Ansible Vault's formats 1.1 and 1.2: a line of header, and then in hexadecimal a salt, an HMAC and AES-256-CTR data.
import { createDecipheriv, createHmac, pbkdf2Sync, timingSafeEqual } from 'node:crypto';
import { UsageError } from '../values/errors.ts';

export const VAULT_HEADER = '$ANSIBLE_VAULT';

export const isVaultText = (text: string): boolean => text.trimStart().startsWith(VAULT_HEADER);

const ENVELOPE = /^\s*\$ANSIBLE_VAULT;1\.[12];AES256(?:;\S*)?\s([\da-f\s]*)$/i;
const CONTENT = /^([\da-f]+)\n([\da-f]{64})\n((?:[\da-f]{32})+)$/;
const ROUNDS = 10_000;

/** Nothing if the password is not the one. */
export function decrypt(text: string, password: Buffer): Buffer | undefined {
  const content = Buffer.from(ENVELOPE.exec(text)?.[1]?.replace(/\s/g, '') ?? '', 'hex').toString();
  const [salt, digest, data] = (CONTENT.exec(content)?.slice(1) ?? []).map((part) => Buffer.from(part, 'hex'));
  if (!salt || !digest || !data) throw new UsageError('its Vault data is damaged, or of an unknown format');
  const keys = pbkdf2Sync(password, salt, ROUNDS, 80, 'sha256');
  const [cipherKey, digestKey, counter] = [keys.subarray(0, 32), keys.subarray(32, 64), keys.subarray(64)];
  if (!timingSafeEqual(digest, createHmac('sha256', digestKey).update(data).digest())) return undefined;
  const padded = createDecipheriv('aes-256-ctr', cipherKey, counter).update(data);
  // The last byte says how many were added to fill a block.
  return padded.subarray(0, -(padded.at(-1) ?? 0));
}
