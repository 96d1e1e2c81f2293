import type { Expr, ExprOf } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { own } from '../../../../values/operators.ts';
import { fraction, parsedAtRunTime } from '../../../diagnostics/catalogue/shell-target.ts';
import { type Chain, subject } from './chain.ts';
import { emitJinja } from './jinja.ts';
import { caseTable } from './letter-case.ts';
import { wholeNumber } from './operators.ts';

export type ArgumentKind = 'text' | 'integer' | 'value' | 'list' | 'table';

/** A function of the runtime, and how it takes each argument. */
export type Signature = [command: string, ...kinds: ArgumentKind[]];

const FUNCTIONS: Record<string, Signature> = {
  basename: ['call_basename', 'text'],
  stem: ['call_stem', 'text'],
  dir: ['call_dir', 'text'],
  ext: ['call_ext', 'text'],
  abspath: ['call_abspath', 'text'],
  trim: ['call_trim', 'text'],
  base64: ['call_base64', 'text'],
  sql: ['call_sql', 'text'],
  fromBase64: ['call_from_base64', 'text'],
  sha256: ['call_sha256', 'text'],
  words: ['call_words', 'value'],
  env: ['call_env', 'text'],
  fail: ['fail', 'text'],
  uuid: ['call_uuid'],
  now: ['call_date now', 'text'],
  strftime: ['call_date strftime', 'text'],
  json: ['call_json', 'value', 'integer'],
  toJson: ['call_json', 'value', 'integer'],
  toYaml: ['call_yaml', 'value'],
  Number: ['call_number', 'value'],
  Boolean: ['call_boolean', 'value'],
  truthy: ['truth is_truthy', 'value'],
  parseInt: ['call_parse_int', 'text', 'integer'],
  encodeURIComponent: ['call_encode_uri', 'text'],
  decodeURIComponent: ['text_method decode', 'text'],
  range: ['call_range', 'integer', 'integer', 'integer'],
  sum: ['call_sum', 'list'],
  exists: ['call_exists', 'text'],
  realpath: ['call_realpath', 'text'],
  readFile: ['call_read_file', 'text'],
  inventory: ['call_inventory', 'text'],
  'Array.isArray': ['is_list', 'value'],
  'Number.isInteger': ['call_is_integer', 'value'],
  'Object.keys': ['table_list keys', 'table'],
  'Object.values': ['table_list values', 'table'],
  'Object.entries': ['table_list entries', 'table'],
  'Object.hasOwn': ['table_has', 'table', 'text'],
  'Object.fromEntries': ['table_from_entries', 'list'],
  'Math.abs': ['call_abs', 'integer'],
  'Math.sign': ['call_sign', 'integer'],
};

export function argumentWords(args: Expr[], kinds: ArgumentKind[], chain: Chain): string[] {
  return args.slice(0, kinds.length).map((arg, index) => {
    const kind = kinds[index];
    if (arg.kind === 'spread') chain.code.refuse('a spread among these arguments', arg.at);
    if (kind === 'text') return chain.argument(arg);
    if (kind === 'integer') return chain.integer(arg);
    return chain.value(arg, kind === 'value' ? undefined : `as_${kind}`);
  });
}

export function changeCase(wanted: 'upper' | 'lower', text: string, chain: Chain): void {
  chain.add(caseTable(wanted, chain.code.script), '&& call_case "$_r"', text);
}

export function emitCall(expr: ExprOf<'call'>, chain: Chain): void {
  const { name, args } = expr;
  const [first = { kind: 'literal', value: null }, second] = args;
  const [command, ...kinds] = own(FUNCTIONS, name) ?? [];
  if (name === 'exists' || name === 'readFile') chain.add('needs_real_run', subject(expr));
  if (command) chain.add(command, ...argumentWords(args, kinds, chain));
  else if (name.startsWith('Jinja.')) emitJinja(expr, chain);
  else if (name === 'uppercase' || name === 'lowercase')
    changeCase(name === 'uppercase' ? 'upper' : 'lower', chain.argument(first), chain);
  else if (name === 'String') chain.add(`_r="s${chain.textParts(first)}"`);
  else if (name === 'optional') {
    chain.into(first);
    chain.add('_r=${_r:-s}');
  } else if (name === 'Math.min' || name === 'Math.max') {
    chain.list(args);
    chain.add(`eval "call_extreme ${name === 'Math.min' ? -1 : 1} \${_r#l}"`);
  } else if (/^Math\.(floor|ceil|round|trunc)$/.test(name)) rounded(name.slice('Math.'.length), first, chain);
  else if (name === 'Math.pow' && second) chain.into({ kind: 'binary', operator: '**', left: first, right: second });
  else if (name === 'parseJson') chain.add('call_parse_json', subject(first), chain.argument(first));
  else if (/^parse(Yaml|Toml)$/.test(name)) chain.code.report(parsedAtRunTime(name.slice(5).toUpperCase()));
  else if (name.startsWith('Math.') || name === 'parseFloat') chain.code.report(fraction(describe(expr)));
  else chain.code.refuse(`the function \`${name}\``);
}

function rounded(rounding: string, number: Expr, chain: Chain): void {
  if (number.kind === 'binary' && number.operator === '/') {
    wholeNumber(number, chain, rounding);
    chain.add('_r=n$_r');
  } else chain.add(`_r=n${chain.integer(number)}`);
}
