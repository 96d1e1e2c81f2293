// What Dyngle's expressions have beside Python's own functions.

import { FunctionTable } from '../../../jinja/library/signatures.ts';
import type { CallArguments, JinjaTree } from '../../../jinja/syntax/tree.ts';
import type { Expr } from '../../../program/index.ts';
import { withTranslationFaults } from '../kit/jinja-faults.ts';
import { interpreted } from '../python/interpreted.ts';
import { pathOf } from '../python/library/paths.ts';
import { type Translations, writtenText } from '../python/library/signature.ts';
import type { PythonScope } from '../python/scope.ts';
import { translateGiven } from '../python/translate.ts';
import {
  call,
  choice,
  code,
  field,
  infix,
  literal,
  maybe,
  method,
  NONE,
  type PythonValue,
  python,
  withKind,
} from '../python/values/code.ts';
import { ANY, common, listOf, STR } from '../python/values/kinds.ts';
import { itemsOf, truth } from '../python/values/operations.ts';
import { asYaml } from './printing.ts';

const filtered = (name: string, subject: PythonValue, ...args: PythonValue[]): PythonValue =>
  interpreted('filter', name, subject, { args });

const quoted = (text: PythonValue): PythonValue => withKind(filtered('urlencode', text), STR);

const withSlashesQuoted = (text: PythonValue): PythonValue => method(quoted(text), 'replaceAll', STR, '/', '%2F');

/** A match is True or None, and its groups are looked for when they are read. */
function matchOf(pattern: PythonValue, text: PythonValue): PythonValue {
  const found = choice(interpreted('test', 'search', text, { args: [pattern] }), literal(true), NONE);
  const group = (name: string | number): PythonValue =>
    field(filtered('regex_search', text, pattern, literal(`\\g<${name}>`)), 0);
  return { ...found, part: group };
}

/** Flags such as `(?i)` must stay at the start. */
const anchored = (pattern: PythonValue, end: string): PythonValue =>
  literal(writtenText(pattern, 'pattern').replace(/^(\(\?[a-z]+\))?(.*)$/s, `$1\\A(?:$2)${end}`));

const functionsOver = (env: () => PythonValue): Translations => ({
  'dtformat|formatted value format?': (value: PythonValue, format = literal('%Y%m%d')) =>
    python(
      typeof format.constant === 'string' && !format.constant.includes('{') ? 'strftime' : 'dtformat',
      STR,
      value,
      format,
    ),
  'from_json text': (text: PythonValue) => call('parseJson', ANY, text),
  'to_json value': (value: PythonValue) => python('dumps', STR, value),
  'from_yaml text': (text: PythonValue) => filtered('from_yaml', text),
  'to_yaml value': asYaml,
  'getenv key default?': (key: PythonValue, fallback?: PythonValue) =>
    fallback ? infix(field(env(), key), '??', fallback, common([STR, fallback.kind])) : maybe(field(env(), key)),
  getcwd: () => call('abspath', STR, '.'),
  gethome: () => call('abspath', STR, '~'),
  'PurePath *': ({ args }: CallArguments<PythonValue>) => pathOf(args, { is: 'path', isPure: true }),
  'next iterator default?': (items: PythonValue, fallback?: PythonValue) => {
    const first = python('item', itemsOf(items).kind.of ?? ANY, items, 0);
    return fallback ? choice(truth(itemsOf(items)), first, fallback) : first;
  },
  'parse.quote string safe?': (text: PythonValue, safe = literal('/')) =>
    [...writtenText(safe, '`safe`')].reduce(
      (escaped, mark) => method(escaped, 'replaceAll', STR, `%${mark.charCodeAt(0).toString(16).toUpperCase()}`, mark),
      withSlashesQuoted(text),
    ),
  'parse.quote_plus string': (text: PythonValue) => method(withSlashesQuoted(text), 'replaceAll', STR, '%20', '+'),
  'parse.unquote string': (text: PythonValue) => call('decodeURIComponent', STR, text),
  'parse.urlencode query': quoted,
  'parse.urlparse|parse.urlsplit url': (url: PythonValue) => filtered('urlsplit', url),
  're.search pattern string': matchOf,
  're.match pattern string': (pattern: PythonValue, text: PythonValue) => matchOf(anchored(pattern, ''), text),
  're.fullmatch pattern string': (pattern: PythonValue, text: PythonValue) => matchOf(anchored(pattern, '\\Z'), text),
  're.sub pattern repl string count?': (
    pattern: PythonValue,
    fresh: PythonValue,
    text: PythonValue,
    count = literal(0),
  ) => withKind(filtered('regex_replace', text, pattern, fresh, literal(false), literal(false), count), STR),
  're.findall pattern string': (pattern: PythonValue, text: PythonValue) =>
    withKind(filtered('regex_findall', text, pattern), listOf()),
  're.escape pattern': (text: PythonValue) => withKind(filtered('regex_escape', text), STR),
});

function dottedName(tree: JinjaTree): string | undefined {
  if (tree.is === 'attribute' && tree.of.is === 'name') return `${tree.of.name}.${tree.name}`;
  return tree.is === 'name' ? tree.name : undefined;
}

/** Nothing if the tree is no call of one of these. `env` gives the environment's variables. */
export function dyngleFunction(tree: JinjaTree, scope: PythonScope, env: () => Expr): PythonValue | undefined {
  const functions = new FunctionTable(
    functionsOver(() => code(env())),
    (name) => `function \`${name}()\``,
  );
  const name = tree.is === 'call' ? dottedName(tree.of) : undefined;
  if (tree.is !== 'call' || !name || !functions.has(name)) return undefined;
  return withTranslationFaults(() => functions.call(name, translateGiven(tree, scope)));
}
