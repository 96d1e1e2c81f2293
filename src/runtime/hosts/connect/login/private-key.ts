import { createPrivateKey, type KeyObject } from 'node:crypto';
import keyParser from 'ssh2/lib/protocol/keyParser.js';
import utils from 'ssh2/lib/protocol/utils.js';
import type { Identity } from './agent.ts';
import { encode } from './encoding.ts';
import { armour, type KeyFile, OPENSSH_MAGIC, unusableKey } from './key-file.ts';

/** Gives nothing when the passphrase is missing or wrong. */
export function openKey({ text, label, encrypted }: KeyFile, passphrase: string | undefined): Identity | undefined {
  if (encrypted && !passphrase) return undefined;
  try {
    const readable = /^(?:-----BEGIN OPENSSH|PuTTY)/.test(text) ? text : convert(text, passphrase);
    const [key] = [keyParser.parseKey(readable, passphrase)].flat();
    if (!key || key instanceof Error) throw key ?? new Error('it is empty');
    return {
      label,
      publicKey: key.getPublicSSH(),
      sign: async (data, hash) => utils.convertSignature(key.sign(data, hash), key.type),
    };
  } catch (error) {
    const { message } = error as Error;
    if (encrypted && !/^unsupported/i.test(message)) return undefined;
    throw unusableKey(label, `it is damaged, or of a kind that is not supported (${message})`);
  }
}

/** ssh2 reads no PKCS#8. */
function convert(pem: string, passphrase: string | undefined): string {
  const key = createPrivateKey({ key: pem, passphrase });
  if (key.asymmetricKeyType === 'ed25519') return toOpenssh(key);
  return key.export({ format: 'pem', type: key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs1' }).toString();
}

function toOpenssh(key: KeyObject): string {
  const { d = '', x = '' } = key.export({ format: 'jwk' });
  const [seed, point] = [Buffer.from(d, 'base64url'), Buffer.from(x, 'base64url')];
  const fields = encode(0, 0, 'ssh-ed25519', point, Buffer.concat([seed, point]), '');
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -fields.length & 7));
  const body = encode('none', 'none', '', 1, encode('ssh-ed25519', point), Buffer.concat([fields, padding]));
  return armour('OPENSSH PRIVATE KEY', Buffer.concat([Buffer.from(OPENSSH_MAGIC), body]).toString('base64'));
}
