// How the user's own `broker` program is called, and how what it prints is read.
import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { type Draft, type DraftTable, template, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import type { PythonScope } from '../python/scope.ts';
import {
  call,
  choice,
  infix,
  list,
  literal,
  method,
  NONE,
  overItems,
  type PythonValue,
  pattern,
  python,
  variable,
} from '../python/values/code.ts';
import { ANY, BOOL, STR } from '../python/values/kinds.ts';
import { text } from '../python/values/operations.ts';
import type { ActionRequest } from './action.ts';
import { textIn, valueIn } from './templates.ts';

export const OUTPUT = variable('broker_output');
export const PRINTED = infix(OUTPUT, '??', '', STR);
/** Whether a line starts a JSON object or a list of them, and not a log's `[INFO]`. */
export const IS_JSON = method(pattern(/^\s*([{]\s*["}]|\[\s*[{"\]])/m), 'test', BOOL, PRINTED);

/** What the program printed, as data if it is JSON. `Python.item` leaves its type for the run to find. */
export const parsedOr = (otherwise: PythonValue): PythonValue =>
  python('item', ANY, list([choice(IS_JSON, call('parseJson', ANY, PRINTED), otherwise)]), 0);

/** A list or a table goes to the program as JSON. */
export function word(node: Node, scope: PythonScope): Draft {
  const value = valueIn(node, scope);
  const isData = node.kind !== 'scalar' || ['list', 'dict'].includes(value.kind.is);
  return isData ? expression(call('toJson', STR, value)) : textIn(node, scope);
}

const isNull = (node: Node): boolean => node.kind === 'scalar' && node.value === null;

/** `--KEY VALUE` for each that is not None: a list of words, or an expression that gives one. */
export function options(entries: TableEntry<Node>[], scope: PythonScope): Draft {
  const given = entries
    .filter(({ node }) => !isNull(node))
    .map((entry) => ({ ...entry, value: valueIn(entry.node, scope) }));
  const mayBeNone = ({ kind, isSpelled, bare }: PythonValue): boolean =>
    kind.is === 'none' || (kind.is === 'any' && (!isSpelled || !!bare));
  if (!given.some(({ value }) => mayBeNone(value)))
    return given.flatMap(({ key, node }) => [template(`--${key}`), word(node, scope)]);
  const pairs = given.map(({ key, value }) => {
    const isData = !value.isSpelled && ['any', 'list', 'dict'].includes(value.kind.is);
    const pair = list([literal(`--${key}`), isData ? python('textOrJson', STR, value) : text(value)]);
    return mayBeNone(value) ? choice(infix(value, '===', NONE), list([]), pair) : pair;
  });
  return expression(method(list(pairs), 'flat', ANY));
}

/** Broker logs to stdout, and folds what it prints to fit a terminal. */
export const FOR_READING = { BROKER_LOGGING__CONSOLE_LEVEL: 'silent', COLUMNS: '10000' };

export const brokerCommand = (
  words: Draft[],
  { scenario }: Pick<ActionRequest, 'scenario'>,
  captures: boolean,
  env = {},
): DraftTable => ({
  env: unlessEmpty(new Map([...scenario.env, ...Object.entries<Draft>(captures ? env : {})])),
  local: ['broker', ...words.flat()],
  capture: captures ? 'broker_output' : undefined,
});

const BORDER = '│';
const ROW = new RegExp(`^${BORDER} (.*?) *(?:${BORDER} (.*?) *)?${BORDER}$`, 'gm');

/** The cells of each row of the tables that the program drew. */
export const ROWS = overItems(method(PRINTED, 'matchAll', ANY, pattern(ROW)), 'map', (row) =>
  method(row, 'slice', ANY, 1),
);
