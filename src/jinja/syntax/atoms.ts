import { mistake, unsupported } from '../errors.ts';
import { ExpressionParser } from './parser.ts';
import { Tokens, unescaped } from './tokens.ts';
import type { CallArguments, ForClause, FormatField, JinjaTree } from './tree.ts';

const CONSTANTS = new Map<string, boolean | null>(Object.entries({ True: true, False: false, None: null }));

/** A name, a literal, or something in brackets. */
export function readAtom(parser: ExpressionParser): JinjaTree {
  const { tokens, language } = parser;
  const { is, text } = tokens.peek();
  if (is === 'string') return readStrings(tokens);
  if (is === 'number') return { is, text: tokens.next().text.replaceAll('_', '') };
  if (tokens.take('(')) return readSequence(parser, ')', 'tuple');
  if (tokens.take('[')) return readSequence(parser, ']', 'list');
  if (tokens.take('{')) return readBraces(parser);
  if (tokens.sees('*')) unsupported('`*` before a list', 'join lists with `+`, or pass the list itself');
  if (is !== 'name') tokens.failExpecting('a value');
  tokens.next();
  const value = CONSTANTS.get(language === 'jinja' ? text.replace(/^./, (first) => first.toUpperCase()) : text);
  return value === undefined ? { is: 'name', name: text } : { is: 'literal', value };
}

/** Reads up to the closing mark. Says whether there was a comma. */
function readEach(tokens: Tokens, closing: string, read: () => void): boolean {
  let hasComma = false;
  while (!tokens.sees(closing)) {
    read();
    if (!tokens.take(',')) break;
    hasComma = true;
  }
  tokens.expect(closing);
  return hasComma;
}

function withClauses(parser: ExpressionParser, item: JinjaTree, into: 'list' | 'set' | 'dict'): JinjaTree {
  const { tokens } = parser;
  const clauses: ForClause[] = [];
  while (tokens.take('for')) {
    const names = tokens.names();
    tokens.expect('in');
    const clause: ForClause = { names, over: parser.disjunction(), tests: [] };
    while (tokens.take('if')) clause.tests.push(parser.disjunction());
    clauses.push(clause);
  }
  return clauses.length > 0 ? { is: 'comprehension', into, item, clauses } : item;
}

function readSequence(parser: ExpressionParser, closing: string, is: 'list' | 'tuple'): JinjaTree {
  const items: JinjaTree[] = [];
  let isComprehension = false;
  const hasComma = readEach(parser.tokens, closing, () => {
    const item = parser.expression();
    isComprehension = parser.tokens.sees('for');
    items.push(withClauses(parser, item, 'list'));
  });
  const [only] = items;
  return only && !hasComma && (isComprehension || is === 'tuple') ? only : { is, items };
}

function readBraces(parser: ExpressionParser): JinjaTree {
  const { tokens } = parser;
  const entries: [JinjaTree | undefined, JinjaTree][] = [];
  const items: JinjaTree[] = [];
  let comprehension: JinjaTree | undefined;
  readEach(tokens, '}', () => {
    if (tokens.take('**')) return void entries.push([undefined, parser.disjunction()]);
    const key = parser.expression();
    const value = tokens.take(':') ? parser.expression() : undefined;
    if (tokens.sees('for'))
      comprehension = withClauses(parser, value ? { is: 'tuple', items: [key, value] } : key, value ? 'dict' : 'set');
    else if (value) entries.push([key, value]);
    else items.push(key);
  });
  if (items.length > 0 && entries.length > 0) mistake('these braces mix a set and a dict', 'give every key a value');
  return comprehension ?? (items.length > 0 ? { is: 'set', items } : { is: 'dict', entries });
}

/** The arguments of a call, after its `(`. */
export function readGiven(parser: ExpressionParser): CallArguments {
  const { tokens } = parser;
  const given: CallArguments = { args: [], named: new Map() };
  readEach(tokens, ')', () => {
    const spread = parser.language === 'jinja' && tokens.take('*', '**');
    if (spread) return void given.args.push({ is: 'spread', isNamed: spread === '**', of: parser.expression() });
    const first = withClauses(parser, parser.expression(), 'list');
    if (first.is === 'name' && tokens.take('=')) given.named.set(first.name, parser.expression());
    else given.args.push(first);
  });
  return given;
}

/** Strings that follow each other are one. */
function readStrings(tokens: Tokens): JinjaTree {
  const parts: (string | FormatField)[] = [];
  while (tokens.peek().is === 'string') {
    const { text, prefix = '' } = tokens.next();
    const decode = prefix.includes('r') ? String : unescaped;
    parts.push(...(prefix.includes('f') ? readFields(text, decode) : [decode(text)]));
  }
  const isPlain = parts.every((part) => typeof part === 'string');
  return isPlain ? { is: 'literal', value: parts.join('') } : { is: 'formatted', parts };
}

/** The texts and fields of an f-string, or of a text for `str.format`, where `{}` has the name `''`. */
export function readFields(source: string, decode: (text: string) => string = String): (string | FormatField)[] {
  const [plain = ''] = /^(?:[^{]|\{\{)*/.exec(source) ?? [];
  const text = decode(plain).replace(/([{}])\1/g, '$1');
  if (plain === source) return [text];
  const tokens = new Tokens(source, plain.length + 1, /^(?:![^=]|[:}]|=[!:}])/);
  const value: JinjaTree =
    tokens.peek().is === 'end' ? { is: 'name', name: '' } : new ExpressionParser(tokens, 'python').whole();
  const [end, shows, conversion, spec] =
    /^\s*(=)?(?:!([rs]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}/.exec(source.slice(tokens.position)) ??
    mistake('a `{` in this text is not closed', 'close it, or write `{{` for the brace itself');
  const label = shows ? `${source.slice(plain.length + 1, tokens.position)}=` : '';
  const field: FormatField = {
    value,
    conversion: conversion ?? (shows && !spec ? 'r' : undefined),
    spec: spec ? { is: 'formatted', parts: readFields(spec) } : undefined,
  };
  return [text + label, field, ...readFields(source.slice(tokens.position + end.length), decode)];
}
