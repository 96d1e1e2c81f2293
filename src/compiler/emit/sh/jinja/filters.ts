// The filters, tests and methods that a shell bundle can apply to values of the run.
import { unsupported } from '../../../../jinja/errors.ts';
import { FunctionTable } from '../../../../jinja/library/signatures.ts';
import type { CallArguments } from '../../../../jinja/syntax/tree.ts';
import { builders } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';
import { once, shell } from './code.ts';

const { arrow, binary, call, conditional, literal, member, method, parameter, regex, text, unary } = builders;

const str = (value: Expr): Expr => shell('str', value);
const onlyText = (value: Expr): Expr => shell('text', value);
export const truth = (value: Expr): Expr => shell('truth', value);
const ofText =
  (name: string, from = str) =>
  (value: Expr) =>
    method(from(value), name);

const capitalized = (word: Expr): Expr =>
  once('word', word, (each) =>
    text(method(method(each, 'slice', 0, 1), 'toUpperCase'), method(method(each, 'slice', 1), 'toLowerCase')),
  );

function truncate(
  value: Expr,
  length = literal(255),
  cutsWords = literal(false),
  end = literal('...'),
  leeway = literal(5),
) {
  return once('whole', onlyText(value), (whole) => {
    const kept = method(whole, 'slice', 0, binary(length, '-', member(end, 'length')));
    const atWord = conditional(truth(cutsWords), kept, method(kept, 'replace', regex(' [^ ]*$', ''), ''));
    return conditional(binary(member(whole, 'length'), '<=', binary(length, '+', leeway)), whole, text(atWord, end));
  });
}

const each = (way: 'map' | 'filter', items: Expr, body: (item: Expr) => Expr): Expr =>
  method(shell('list', items), way, arrow(['each'], body(parameter('each'))));

function writtenText(value: Expr): string {
  return value.kind === 'literal'
    ? `${value.value}`
    : unsupported('computed name of a filter, a test or an attribute', '');
}

const atPath = (item: Expr, path?: Expr): Expr =>
  (path ? writtenText(path).split('.') : []).reduce(
    (value, key) => shell('item', value, /^\d+$/.test(key) ? Number(key) : key, `\`item.${key}\` is undefined`),
    item,
  );

/** To `map` and `select`, None is an empty list. */
const itemsIfAny = (value: Expr): Expr => once('items', value, (items) => conditional(truth(items), items, ''));

function map(value: Expr, { args: [name, ...args], named }: CallArguments<Expr>): Expr {
  if (name) return each('map', itemsIfAny(value), (item) => FILTERS.call(writtenText(name), { args, named }, item));
  if (named.size !== 1 || !named.has('attribute')) unsupported('`map` with more than an `attribute`', '');
  return each('map', itemsIfAny(value), (item) => atPath(item, named.get('attribute')));
}

const selecting =
  (keeps: boolean, by: 'item' | 'attribute') =>
  (value: Expr, { args: all, named }: CallArguments<Expr>): Expr => {
    const path = by === 'attribute' ? all[0] : undefined;
    const [name, ...args] = all.slice(path ? 1 : 0);
    const outcome = (subject: Expr): Expr => (name ? TESTS.call(writtenText(name), { args, named }, subject) : subject);
    return each('filter', itemsIfAny(value), (item) => binary(truth(outcome(atPath(item, path))), '===', keeps));
  };

const sortKey = (item: Expr): Expr =>
  conditional(binary(unary('typeof', item), '===', 'string'), method(item, 'toLowerCase'), item);

const inOrder = arrow(['a', 'b'], shell('order', sortKey(parameter('a')), sortKey(parameter('b'))));

const isDefined = (value: Expr): Expr => shell('is_defined', value);

export const FILTERS: FunctionTable<Expr> = new FunctionTable<Expr>(
  {
    'default|d default_value? boolean?': (value: Expr, fallback = literal(''), whenFalse = literal(false)) =>
      shell('default', value, fallback, whenFalse),
    mandatory: (value: Expr) => shell('defined', value),
    'ternary true_val false_val': (value: Expr, yes: Expr, no: Expr) => conditional(truth(value), yes, no),
    bool: (value: Expr) => shell('bool', value),
    'int default?': (value: Expr, fallback = literal(0)) => shell('int', value, fallback),
    abs: (value: Expr) => call('Math.abs', shell('whole', value)),
    'string|safe': str,
    upper: ofText('toUpperCase'),
    lower: ofText('toLowerCase'),
    capitalize: (value: Expr) => capitalized(str(value)),
    title: (value: Expr) =>
      method(str(value), 'replace', regex('[^-\\s({[<]+', 'g'), arrow(['found'], capitalized(parameter('found')))),
    trim: ofText('trim'),
    'replace old new': (value: Expr, old: Expr, fresh: Expr) => shell('replace', str(value), str(old), str(fresh)),
    'split sep?': (value: Expr, separator?: Expr) =>
      METHODS.call('split', { args: separator ? [separator] : [], named: new Map() }, value),
    'center width?': (value: Expr, width = literal(80)) => shell('center', str(value), width),
    'indent width? first? blank?': (value: Expr, width = literal(4), first = literal(false), blank = literal(false)) =>
      shell('indent', onlyText(value), width, truth(first), truth(blank)),
    'truncate length? killwords? end? leeway?': truncate,
    quote: (value: Expr) => shell('quote', shell('print', value)),
    b64encode: (value: Expr) => call('base64', str(value)),
    'length|count': (value: Expr) => shell('length', value),
    list: (value: Expr) => shell('list', value),
    first: (value: Expr) => shell('item', shell('list', value), 0, 'the list is empty'),
    last: (value: Expr) => shell('item', shell('list', value), -1, 'the list is empty'),
    'join d? attribute?': (value: Expr, separator = literal(''), path?: Expr) =>
      method(
        each('map', value, (item) => str(atPath(item, path))),
        'join',
        str(separator),
      ),
    sort: (value: Expr) => method(shell('list', value), 'sort', inOrder),
    'map *': map,
    'select *': selecting(true, 'item'),
    'reject *': selecting(false, 'item'),
    'selectattr *': selecting(true, 'attribute'),
    'rejectattr *': selecting(false, 'attribute'),
  },
  (name) => `filter \`${name}\``,
);

export const operation = (operator: string, left: Expr, right: Expr): Expr => shell('operate', left, operator, right);

const by = (operator: string) => (value: Expr, other: Expr) => operation(operator, value, other);

const leaves = (value: Expr, divisor: Expr, rest: number): Expr => binary(operation('%', value, divisor), '===', rest);

/** The letters that start the shell's values of some types. */
const ofType = (letters: string) => (value: Expr) => shell('has_type', value, letters);

export const TESTS = new FunctionTable<Expr>(
  {
    defined: isDefined,
    undefined: (value: Expr) => unary('!', isDefined(value)),
    none: (value: Expr) => binary(value, '===', null),
    true: (value: Expr) => binary(value, '===', true),
    false: (value: Expr) => binary(value, '===', false),
    string: ofType('s'),
    boolean: ofType('b'),
    number: ofType('nb'),
    mapping: ofType('t'),
    sequence: ofType('slt'),
    iterable: (value: Expr) => ofType('slt')(shell('defined', value)),
    odd: (value: Expr) => leaves(value, literal(2), 1),
    even: (value: Expr) => leaves(value, literal(2), 0),
    'divisibleby num': (value: Expr, divisor: Expr) => leaves(value, divisor, 0),
    'eq|equalto|== other': by('=='),
    'ne|!= other': by('!='),
    'lt|lessthan|< other': by('<'),
    'le|<= other': by('<='),
    'gt|greaterthan|> other': by('>'),
    'ge|>= other': by('>='),
    'in seq': by('in'),
  },
  (name) => `test \`${name}\``,
);

export const METHODS: FunctionTable<Expr> = new FunctionTable<Expr>(
  {
    upper: ofText('toUpperCase', onlyText),
    lower: ofText('toLowerCase', onlyText),
    strip: ofText('trim', onlyText),
    'replace old new': (value: Expr, old: Expr, fresh: Expr) => shell('replace', ...[value, old, fresh].map(onlyText)),
    'split sep?': (value: Expr, separator?: Expr) =>
      separator ? method(onlyText(value), 'split', shell('separator', separator)) : call('words', onlyText(value)),
    'startswith prefix': (value: Expr, start: Expr) => method(onlyText(value), 'startsWith', onlyText(start)),
    'endswith suffix': (value: Expr, end: Expr) => method(onlyText(value), 'endsWith', onlyText(end)),
    'join iterable': (value: Expr, items: Expr) => method(each('map', items, onlyText), 'join', onlyText(value)),
    keys: (value: Expr) => call('Object.keys', shell('dict', value)),
    values: (value: Expr) => call('Object.values', shell('dict', value)),
    'get key default?': (value: Expr, key: Expr, fallback = literal(null)) => shell('get', value, key, fallback),
  },
  (name) => `method \`${name}()\``,
);

/** The pairs of a dict, as lists. Only a `for` that unpacks them may ask, since they would not print as tuples. */
export function pairsOf(dict: Expr, isSorted: boolean): Expr {
  const pairs = call('Object.entries', shell('dict', dict));
  const keyOf = (name: string): Expr => method(member(parameter(name), 0), 'toLowerCase');
  return isSorted ? method(pairs, 'sort', arrow(['a', 'b'], shell('order', keyOf('a'), keyOf('b')))) : pairs;
}
