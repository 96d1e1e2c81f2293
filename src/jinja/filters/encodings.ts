import { createHash } from 'node:crypto';
import { bytesOf, textOf } from '../../values/bytes.ts';
import { mistake } from '../errors.ts';
import type { JinjaSignatures } from '../library/signatures.ts';
import { str } from '../values/print.ts';
import { asText, unpack } from '../values/take.ts';
import { Dict, type JinjaValue } from '../values/value.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' };

const percentEncoded = (text: string): string =>
  text.replace(/[^\w.~/-]/gu, (character) => bytesOf(character).toString('hex').toUpperCase().replace(/../g, '%$&'));

/** A dict, or a list of pairs, becomes a query. */
function urlEncode(value: JinjaValue): string {
  if (!(value instanceof Dict) && !Array.isArray(value)) return percentEncoded(str(value));
  const pairs = value instanceof Dict ? value.entries() : value.map((pair) => unpack(pair, 2));
  const inQuery = (part: JinjaValue): string => percentEncoded(str(part)).replaceAll('/', '%2F').replaceAll('%20', '+');
  return pairs.map((pair) => pair.map(inQuery).join('=')).join('&');
}

const URL_PARTS =
  /^(?:(?<scheme>[a-z][a-z\d+.-]*):)?(?:\/\/(?<netloc>[^/?#]*))?(?<path>[^?#]*)(?:\?(?<query>[^#]*))?(?:#(?<fragment>.*))?$/is;
const NETWORK_PARTS = /^(?:([^:]*)(?::(.*))?@)?(?:\[(.*)\]|([^:@]*))(?::(\d*))?$/s;

function urlSplit(value: JinjaValue, part: JinjaValue = ''): JinjaValue {
  const {
    scheme = '',
    netloc = '',
    path = '',
    query = '',
    fragment = '',
  } = URL_PARTS.exec(asText(value))?.groups ?? {};
  const [, username = null, password = null, bracketed, plain, port] = NETWORK_PARTS.exec(netloc) ?? [];
  const hostname = (bracketed ?? plain)?.toLowerCase() || null;
  const parts = new Dict(
    Object.entries({
      ...{ fragment, hostname, netloc, password, path, port: port ? BigInt(port) : null },
      ...{ query, scheme: scheme.toLowerCase(), username },
    }),
  );
  const found = part === '' ? parts : parts.get(part);
  return found === undefined ? mistake('a URL has no such part', `there are ${parts.keys().join(', ')}`) : found;
}

const DIGESTS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];

function digest(value: JinjaValue, kind: JinjaValue = 'sha1'): string {
  if (!DIGESTS.includes(asText(kind))) mistake('`hash` has no such type', `there are ${DIGESTS.join(', ')}`);
  return createHash(asText(kind))
    .update(bytesOf(str(value)))
    .digest('hex');
}

function fromBase64(value: JinjaValue): string {
  const text = str(value).replace(/[^A-Za-z0-9+/=]/g, '');
  return text.length % 4 === 0 ? textOf(Buffer.from(text, 'base64')) : mistake('this text is not base64');
}

/** Python's `shlex.quote`. */
const shellWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;

export const ENCODING_FILTERS: JinjaSignatures<JinjaValue> = {
  'escape|e': (value: JinjaValue) => str(value).replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark),
  quote: (value: JinjaValue) => shellWord(value === null ? '' : str(value)),
  urlencode: urlEncode,
  'urlsplit query?': urlSplit,
  b64encode: (value: JinjaValue) => bytesOf(str(value)).toString('base64'),
  b64decode: fromBase64,
  'hash hashtype?': digest,
  'checksum|sha1': (value: JinjaValue) => digest(value),
  md5: (value: JinjaValue) => digest(value, 'md5'),
};
