import { decodeText } from '../../../../files/decode.ts';
import { readAtMost } from '../../../../files/read-up-to.ts';
import { MAX_SETTINGS_FILE_MIB } from '../../../../program/limits.ts';
import { HostError } from '../../../../values/errors.ts';
import { readOptional } from '../read-optional.ts';
import { FieldReader } from './encoding.ts';

/** A private key as it is stored, which may be encrypted. */
export interface KeyFile {
  label: string;
  path: string | undefined;
  text: string;
  /** Whether the system's ssh can be given the path. */
  isOrdinary: boolean;
  encrypted: boolean;
  /** Where it can be known without the passphrase. */
  publicKey: Buffer | undefined;
  /** A public key, which names one that the agent holds. */
  isPublic: boolean;
}

export const OPENSSH_MAGIC = 'openssh-key-v1\0';

const ARMOUR = /-----BEGIN ([A-Z ]*PRIVATE KEY)-----(.*?)-----END \1-----/s;
const HEADERS = /(?:Proc-Type|DEK-Info): ?(?:4,ENCRYPTED|[\w-]+,[\dA-F]{16}(?:[\dA-F]{16})?)/g;

/** `source` is a path or the key's own text. */
export function readKeyFile(source: string): KeyFile {
  const path = /-----BEGIN|^PuTTY-User-Key-File/.test(source) ? undefined : source;
  const label = path ? `the key ${path}` : 'the key in private_key';
  const stored = path ? readKey(path) : source;
  const [, kind, content] = ARMOUR.exec(stored) ?? [];
  const plain = {
    label,
    path,
    text: stored,
    isOrdinary: false,
    encrypted: false,
    publicKey: undefined,
    isPublic: false,
  };
  if (!kind || content === undefined) {
    if (stored.startsWith('PuTTY-User-Key-File')) return { ...plain, encrypted: !stored.includes('Encryption: none') };
    const publicKey = parsePublicKey(stored);
    if (publicKey) return { ...plain, publicKey, isPublic: true, isOrdinary: true };
    throw unusableKey(label, stored.includes('-----BEGIN') ? 'its END line is missing' : 'it holds no private key');
  }
  // CI variables and chat windows turn the line ends into spaces or `\n`, or drop them.
  const headers = content.match(HEADERS) ?? [];
  const body = content.replace(HEADERS, '').replace(/\\[rn]|\s/g, '');
  const text = armour(kind, body, headers);
  const isOrdinary =
    path !== undefined && text.replaceAll('\n', '') === stored.replaceAll('\n', '') && isLaidOut(stored);
  if (kind.startsWith('OPENSSH')) return { ...plain, text, isOrdinary, ...readOpensshHeader(label, body) };
  return {
    ...plain,
    text,
    isOrdinary: isOrdinary && /^(?:RSA|EC|DSA) /.test(kind),
    encrypted: headers.length > 0 || kind.startsWith('ENCRYPTED'),
    publicKey: path ? parsePublicKey(readOptional(`${path}.pub`)) : undefined,
  };
}

const isLaidOut = (text: string): boolean => /-----\n.*\n-----END .*\n$/s.test(text);

export function armour(kind: string, base64: string, headers: string[] = []): string {
  const lines = [...headers, ...(headers.length > 0 ? [''] : []), ...(base64.match(/.{1,64}/g) ?? [])];
  return `-----BEGIN ${kind}-----\n${lines.join('\n')}\n-----END ${kind}-----\n`;
}

export const unusableKey = (label: string, cause: string): HostError =>
  new HostError(
    'login',
    `cannot use ${label}: ${cause}`,
    'private_key takes a whole key in OpenSSH, PEM or PKCS#8 form, from its BEGIN line to its END line',
  );

function readKey(path: string): string {
  try {
    return decodeText(readAtMost(path, MAX_SETTINGS_FILE_MIB)).text;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'there is no such file' : message;
    throw new HostError('login', `cannot read the key ${path}: ${cause}`, 'check private_key');
  }
}

function parsePublicKey(text: string): Buffer | undefined {
  const encoded = /^(?:ssh|ecdsa|sk)-\S+ (AAAA\S+)/.exec(text)?.[1];
  return encoded ? Buffer.from(encoded, 'base64') : undefined;
}

function readOpensshHeader(label: string, base64: string): Pick<KeyFile, 'encrypted' | 'publicKey'> {
  try {
    const reader = new FieldReader(Buffer.from(base64, 'base64'), OPENSSH_MAGIC.length);
    const [cipher] = [reader.bytes(), reader.bytes(), reader.bytes(), reader.number()];
    const [publicKey] = [reader.bytes(), reader.bytes()];
    return { encrypted: `${cipher}` !== 'none', publicKey };
  } catch {
    throw unusableKey(label, 'it is damaged or cut short');
  }
}
