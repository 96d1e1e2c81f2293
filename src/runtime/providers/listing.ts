import { RunError } from '../../values/errors.ts';
import { parseJson } from '../../values/json.ts';
import { isTable, type Table, type Value } from '../../values/value.ts';
import { parseAddress } from '../hosts/address.ts';

/** One host as a provider printed it. */
export interface ListedHost {
  name: string;
  /** For the `checkin` command, which may need keys that mean nothing to scc. */
  printed: Table;
  /** Under the names that `[hosts.NAME]` has. */
  fields: Table;
}

interface HostListing {
  entries: ListedHost[];
  fault?: { error: RunError; isUnreadable: boolean };
}

const ALIASES: Record<string, string[]> = {
  host: ['address', 'ip', 'hostname'],
  username: ['user'],
  private_key: ['identity_file', 'key_filename'],
  variables: ['vars'],
};
const NAMING_KEYS = ['name', 'host', ...(ALIASES.host ?? [])];
const HELP = 'it must print JSON such as [{"name": "a", "host": "192.0.2.1"}] on stdout, and all else on stderr';

/** Takes a list of hosts, a table of them by name, one host, or one a line; any of them also under `hosts`. */
export function readListing(text: string, provider: string): HostListing {
  const refuse = (cause: string, isUnreadable: boolean, entries: ListedHost[] = []): HostListing => ({
    entries,
    fault: { error: new RunError(`the checkout command of ${provider} ${cause}`, HELP), isUnreadable },
  });
  const documents = findDocuments(text);
  // The text is not quoted, since it may hold a password.
  if (!documents) return text.trim() ? refuse('printed no valid JSON', true) : refuse('printed nothing', false);
  const items = documents.flatMap(itemsOf);
  const entries = withDistinctNames(items.flatMap((item) => toEntry(item) ?? []));
  const nameless = items.findIndex((item) => !toEntry(item));
  if (nameless >= 0) return refuse(`printed a host with no name or address (number ${nameless + 1})`, true, entries);
  return entries.length > 0 ? { entries } : refuse('printed no hosts', false);
}

function tryJson(text: string): Value[] | undefined {
  try {
    return [parseJson(text)];
  } catch {
    return undefined;
  }
}

/** Lines of progress may come before the JSON, or among its lines when each is a document. */
function findDocuments(text: string): Value[] | undefined {
  const starts = [...text.matchAll(/^(?:\{\s*"|\[\s*[{"\]])/gm)].map(({ index }) => index);
  const whole = tryJson(text) ?? tryJson(text.slice(starts[0]));
  if (whole || starts.length === 0) return whole;
  const lines = starts.map((start) => tryJson(/.*/.exec(text.slice(start))?.[0] ?? ''));
  return lines.includes(undefined) ? undefined : lines.flatMap((line) => line ?? []);
}

function itemsOf(document: Value): Value[] {
  if (Array.isArray(document)) return document;
  if (!isTable(document)) return [document];
  if (Array.isArray(document.hosts) || isTable(document.hosts)) return itemsOf(document.hosts);
  if (NAMING_KEYS.some((key) => key in document && !isTable(document[key]))) return [document];
  // A table of texts could be anything, such as {"error": "quota exceeded"}.
  const isHost = (host: Value): boolean => isTable(host) || (typeof host === 'string' && /^\S*[.:]\S+$/.test(host));
  if (!Object.values(document).every(isHost)) return [document];
  return Object.entries(document).map(([name, host]) => (isTable(host) ? { name, ...host } : { name, host }));
}

function toEntry(item: Value): ListedHost | undefined {
  const printed = typeof item === 'string' ? { host: item } : item;
  if (!isTable(printed)) return undefined;
  const fields = Object.fromEntries(Object.entries(printed).filter(([, value]) => value !== null && value !== ''));
  for (const [key, aliases] of Object.entries(ALIASES)) for (const alias of aliases) fields[key] ??= fields[alias];
  if (typeof fields.host === 'string') {
    const { username, address, port } = parseAddress(fields.host);
    Object.assign(fields, { host: address, username: fields.username ?? username, port: fields.port ?? port });
  }
  const name = fields.name ?? fields.hostname ?? fields.host;
  if (name === undefined || isTable(name) || Array.isArray(name)) return undefined;
  return { name: `${name}`, printed, fields };
}

/** Unnamed hosts at one address, such as containers, are told apart by their ports. */
function withDistinctNames(entries: ListedHost[]): ListedHost[] {
  return entries.map((entry) => {
    const clashes = !entry.fields.name && entries.some((other) => other !== entry && other.name === entry.name);
    const name = clashes ? `${entry.name}:${entry.fields.port ?? 22}` : entry.name;
    return { ...entry, name, printed: { ...entry.printed, name } };
  });
}
