import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import type { Span } from '../../program/index.ts';
import { exactNumber, makeList, makeScalar, makeTable, setField } from './build.ts';
import { FatalFault, tooDeep } from './faults.ts';
import { asClause, tomlHint } from './hints.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { locator } from './locate.ts';
import { duplicateKey, pastLimit, syntaxError } from './messages.ts';
import type { Node, ScalarNode, TableNode } from './node.ts';
import type { SourceText } from './source.ts';

type KeyPart = AST.TOMLBare | AST.TOMLQuoted;

const nameOf = (part: KeyPart): string => (part.type === 'TOMLBare' ? part.name : part.value);

export function readToml(source: SourceText): TableNode {
  const root = makeTable(source.span(0));
  for (const entry of parse(source).body[0].body) {
    if (entry.type === 'TOMLKeyValue') assign(source, root, entry, 0);
    else {
      const table = openTable(source, root, entry);
      for (const pair of entry.body) assign(source, table, pair, entry.resolvedKey.length);
    }
  }
  return root;
}

function parse(source: SourceText): AST.TOMLProgram {
  try {
    return parseTOML(source.text, { tomlVersion: '1.1' });
  } catch (error) {
    if (error instanceof RangeError) throw overflow(source);
    if (!(error instanceof ParseError)) throw error;
    const offset = Math.max(0, Math.min(error.index, source.text.trimEnd().length));
    if (error.message.startsWith('Defining a key multiple times')) {
      const key = /^(?:[\w-]+|"[^"\n]*"|'[^'\n]*')?/.exec(source.text.slice(offset))?.[0] ?? '';
      throw new FatalFault(duplicateKey(key), source.span(offset, offset + key.length));
    }
    const hint = tomlHint(error.message, source.lineAt(offset));
    throw new FatalFault(syntaxError('TOML', asClause(error.message), hint), source.span(offset));
  }
}

/** The parser runs out of stack on deep nesting and on a very long string, and does not say where. */
function overflow(source: SourceText): FatalFault {
  let depth = 0;
  for (const { 0: token, index } of source.text.matchAll(
    /"""[\s\S]*?"""|'''[\s\S]*?'''|"[^"\n]*"|'[^'\n]*'|#.*|[[\]{}]/g,
  )) {
    if (token.length > DOCUMENT_LIMITS.tomlString) return tooLong(source.span(index));
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth > DOCUMENT_LIMITS.nesting) return tooDeep(source.span(index));
  }
  return tooLong(source.span(0));
}

const tooLong = (at: Span): FatalFault =>
  new FatalFault(
    pastLimit(
      'a TOML value',
      DOCUMENT_LIMITS.tomlString,
      'characters',
      'move it to a file, as a `script` or `template`',
    ),
    at,
  );

/** The table that a `[header]` or `[[header]]` names. The parser has already refused every clash. */
function openTable(source: SourceText, root: TableNode, header: AST.TOMLTable): TableNode {
  const span = source.span(...header.key.range);
  if (header.resolvedKey.length > DOCUMENT_LIMITS.nesting) throw tooDeep(span);
  const parts = header.key.keys;
  if (header.kind === 'standard') return Object.assign(descend(source, root, parts), { span });
  const parent = descend(source, root, parts.slice(0, -1));
  const last = parts.at(-1) as KeyPart;
  const table = makeTable(span);
  const list = parent.fields[nameOf(last)];
  if (list?.kind === 'list') list.items.push(table);
  else setField(parent, nameOf(last), makeList([table], span), source.span(...last.range));
  return table;
}

function descend(source: SourceText, from: TableNode, parts: KeyPart[]): TableNode {
  return parts.reduce((table, part) => {
    const found = table.fields[nameOf(part)];
    const next = found?.kind === 'list' ? found.items.at(-1) : found;
    if (next?.kind === 'table') return next;
    const made = makeTable(source.span(...part.range));
    setField(table, nameOf(part), made);
    return made;
  }, from);
}

function assign(source: SourceText, table: TableNode, pair: AST.TOMLKeyValue, depth: number): void {
  const parts = pair.key.keys;
  const last = parts.at(-1) as KeyPart;
  const node = convert(source, pair.value, depth + parts.length);
  setField(descend(source, table, parts.slice(0, -1)), nameOf(last), node, source.span(...last.range));
}

function convert(source: SourceText, value: AST.TOMLContentNode, depth: number): Node {
  const span = source.span(...value.range);
  if (depth > DOCUMENT_LIMITS.nesting) throw tooDeep(span);
  if (value.type === 'TOMLValue') return convertScalar(source, value, span);
  if (value.type === 'TOMLArray') {
    const items = value.elements.map((element) => convert(source, element, depth + 1));
    return makeList(items, span);
  }
  const table = makeTable(span);
  for (const pair of value.body) assign(source, table, pair, depth);
  return table;
}

function convertScalar(source: SourceText, value: AST.TOMLValue, span: Span): ScalarNode {
  const [start, end] = value.range;
  if (value.kind === 'boolean') return makeScalar(value.value, span);
  if (value.kind !== 'string') {
    const spelling = source.text.slice(start, end);
    return makeScalar(exactNumber(spelling.replaceAll('_', '')) ?? spelling, span, spelling);
  }
  if (value.value.length > DOCUMENT_LIMITS.tomlString) throw tooLong(span);
  const quotes = value.multiline ? 3 : 1;
  const node = makeScalar(value.value, span);
  node.locate = locator(
    source,
    node.text,
    start + quotes,
    end - quotes,
    value.style === 'basic' ? 'backslash' : 'none',
  );
  return node;
}
