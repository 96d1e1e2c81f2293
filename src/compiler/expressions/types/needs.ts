import type { Expr, Type } from '../../../program/index.ts';
import { describe } from '../../../values/describe.ts';
import type { Message } from '../../../values/message.ts';
import { notACondition, notANumber, wrongType } from '../../diagnostics/catalogue/expressions.ts';
import { isNumber, nameOf } from './types.ts';

interface Rule {
  fits(type: Type): boolean;
  fault(expr: Expr, found: Type, user: string): Message;
}

type Help = (source: string, found: Type, expr: Expr) => string;

const isScalar = (type: Type): boolean => type.is !== 'list' && type.is !== 'table';

const PLURALS: Partial<Record<Type['is'], string>> = { string: ' of text', list: ' of lists', table: ' of tables' };

const fullNameOf = (type: Type): string => nameOf(type) + ((type.is === 'list' && PLURALS[type.items.is]) || '');

const rule = (wanted: string, fits: Rule['fits'], help: Help): Rule => ({
  fits,
  fault: (expr, found) => wrongType(wanted, describe(expr), fullNameOf(found), help(describe(expr), found, expr)),
});

/** The source, ready to have a method or an operator put after it. */
const operand = (source: string, { kind }: Expr): string =>
  kind === 'binary' || kind === 'conditional' ? `(${source})` : source;

const textHelp: Help = (source, found, expr) =>
  found.is === 'list'
    ? `write \`${operand(source, expr)}.join(",")\` in \${{ }}; in a command, a list may stand alone as a bare word`
    : `pick one field, or write \`toJson(${source})\` in \${{ }}`;

const numberHelp: Help = (source, found, expr) => {
  if (found.is === 'string')
    return `write \`Number(${source})\`, or make it a number with \`type = "integer"\` or \`as = "integer"\``;
  if (found.is === 'boolean') return `write \`${source} ? 1 : 0\``;
  return found.is === 'list' ? `for its size, write \`${operand(source, expr)}.length\`` : 'pick one field';
};

const listHelp: Help = (source, found) => {
  if (found.is === 'string')
    return `capture it with \`as = "lines"\` or \`as = "json"\`, or write \`words(${source})\``;
  return isNumber(found)
    ? `to count up to it, write \`range(${source})\``
    : `write \`${found.is === 'table' ? `Object.values(${source})` : `[${source}]`}\``;
};

function conditionHelp(expr: Expr, found: Type, user: string): string {
  const source = operand(describe(expr), expr);
  if (expr.kind === 'method' && ['match', 'exec', 'find'].includes(expr.name)) return `write \`${source} !== null\``;
  if (found.is === 'list') return `write \`${source}.length > 0\``;
  if (found.is === 'table') return `test one field, or write \`${source} !== null\``;
  const test = found.is === 'string' ? `${source} === "true"\` or \`${source} !== ""` : `${source} !== 0`;
  return `write \`${test}\`${user === '||' ? '; a fallback is written with `??`' : found.is === 'string' ? ', or make it a boolean with `type` or `as`' : ''}`;
}

/** What each kind of place takes. Parsed data fits them all, and is checked when the program runs. */
export const NEEDS = {
  condition: {
    fits: (type) => type.is === 'boolean',
    fault: (expr, found, user) => notACondition(describe(expr), nameOf(found), conditionHelp(expr, found, user)),
  },
  operand: {
    fits: isNumber,
    fault: (expr, found, user) =>
      notANumber(user, describe(expr), nameOf(found), numberHelp(describe(expr), found, expr)),
  },
  text: rule('text', isScalar, textHelp),
  words: rule(
    'text or a list of text',
    (type) => isScalar(type.is === 'list' ? type.items : type),
    (source, found, expr) =>
      found.is === 'list'
        ? `pick one part of each item: \`${operand(source, expr)}.map(item => …)\``
        : textHelp(source, found, expr),
  ),
  order: rule(
    'a number',
    isNumber,
    () => 'give a difference: `(a, b) => a - b`, or for text `(a, b) => a.localeCompare(b)`',
  ),
  numeric: rule('a number', isNumber, numberHelp),
  numbers: rule(
    'a list of numbers',
    (type) => type.is === 'list' && (isNumber(type.items) || type.items.is === 'unknown'),
    (source, found, expr) =>
      found.is === 'list'
        ? `convert its items: \`${operand(source, expr)}.map(Number)\``
        : listHelp(source, found, expr),
  ),
  quantity: rule('a number', (type) => isNumber(type) || type.is === 'string', numberHelp),
  flag: rule(
    'true or false',
    (type) => type.is === 'boolean' || type.is === 'string',
    (_, found, expr) => conditionHelp(expr, found, ''),
  ),
  iterable: rule('a list or a table', (type) => !isScalar(type), listHelp),
  list: rule('a list', (type) => type.is === 'list', listHelp),
  table: rule(
    'a table',
    (type) => type.is === 'table',
    (source, found, expr) =>
      found.is === 'list'
        ? `to look for an item, write \`${operand(source, expr)}.includes(item)\``
        : `read JSON text with \`parseJson(${source})\`, or search it with \`${operand(source, expr)}.includes(part)\``,
  ),
} satisfies Record<string, Rule>;

export type Need = keyof typeof NEEDS;
