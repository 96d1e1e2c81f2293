import type { Span } from '../../../../program/index.ts';
import type { DialectContext } from '../../dialect.ts';
import { unsupported } from '../../kit/faults.ts';
import { bracketed, type Code, fieldAccess, js, MISSING, type Shape, writerFor } from './code.ts';
import { asText } from './convert.ts';

export interface Use {
  at: Span;
  /** The author has allowed for a missing value, as with `default`. */
  guarded?: boolean;
}

/** A name such as `vars` or `steps`, whose fields are found when translating. */
export interface Namespace {
  name: string;
  get(key: string, use: Use): Term;
  whole?(use: Use): Code;
}

export type Term = Code | Namespace;

export function codeOf(term: Term, use: Use): Code {
  if (!('get' in term)) return term;
  return (
    term.whole?.(use) ?? unsupported(`\`${term.name}\` as a whole`, `name one field, as in ${term.name}.NAME`, use.at)
  );
}

export const member = (term: Term, key: string, use: Use): Term =>
  'get' in term ? term.get(key, use) : field(term, key);

const UNKNOWN: Shape = { kind: 'any', maybe: true };

export function field(code: Code, key: string): Code {
  if (code.entries) return code.entries.get(key) ?? MISSING;
  if (code.kind === 'list' && /^\d+$/.test(key)) return itemAt(code, js.number`${key}`);
  if (code.constant === null || (code.kind !== 'table' && code.kind !== 'any')) return MISSING;
  const shape = code.fields?.get(key) ?? UNKNOWN;
  const access = /^\d+$/.test(key) ? `${code.maybe ? '?.' : ''}[${key}]` : fieldAccess(key, code.maybe);
  return { ...writerFor({ ...shape, maybe: shape.maybe || code.maybe })`_`, js: bracketed(code) + access };
}

const itemAt = (code: Code, key: Code): Code => ({
  ...writerFor({ ...((code.kind === 'list' && code.item) || UNKNOWN), maybe: true })`_`,
  js: `${bracketed(code)}${code.maybe ? '?.' : ''}[${key.js}]`,
});

export function index(term: Term, key: Code, use: Use): Term {
  if (key.constant !== undefined) return member(term, String(key.constant), use);
  const code = codeOf(term, use);
  if (code.constant === null) return MISSING;
  return itemAt(
    code,
    code.kind === 'list' && key.kind !== 'number'
      ? js.number`Number(${asText(key)})`
      : key.kind === 'number' && !key.maybe
        ? key
        : asText(key),
  );
}

/** A space whose fields are listed. Each is worked out only if it is read. */
export function namespaceOf(
  name: string,
  fields: Record<string, (use: Use) => Term>,
  whole?: Namespace['whole'],
): Namespace {
  const get: Namespace['get'] = (key, use) => {
    if (Object.hasOwn(fields, key)) return fields[key]?.(use) ?? MISSING;
    return use.guarded
      ? MISSING
      : unsupported(`\`${name}.${key}\``, `its fields are ${Object.keys(fields).join(', ')}`, use.at);
  };
  return { name, get, whole };
}

export const environment = ({ builtin }: DialectContext): Namespace => ({
  name: 'env',
  get: (key) => writerFor({ kind: 'text', maybe: true })`${builtin('env') + fieldAccess(key)}`,
  whole: () => js.table`${builtin('env')}`,
});
