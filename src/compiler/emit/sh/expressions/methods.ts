import type { Expr, ExprOf } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { BOOLEAN_METHODS, LIST_METHODS, NUMBER_METHODS, TEXT_METHODS as OF_TEXT } from '../../../../values/methods.ts';
import { own } from '../../../../values/operators.ts';
import { fraction } from '../../../diagnostics/catalogue/shell-target.ts';
import { inDoubleQuotes } from '../words.ts';
import { type Chain, isUntyped, subject } from './chain.ts';
import { argumentWords, changeCase, type Signature } from './functions.ts';
import { withReceiver } from './members.ts';
import { arrowFunction } from './parameters.ts';
import { regexWord } from './regex.ts';

const each = (names: string, make: (name: string) => Signature): Record<string, Signature> =>
  Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));

/** These take the text itself first. */
const TEXT_METHODS: Record<string, Signature> = {
  trim: ['call_trim'],
  ...each('trimStart trimEnd substring charAt charCodeAt codePointAt repeat', (name) => [
    `text_method ${name}`,
    'integer',
    'integer',
  ]),
  ...each('startsWith endsWith', (name) => [`text_method ${name}`, 'text', 'integer']),
  ...each('padStart padEnd', (name) => [`text_method ${name}`, 'integer', 'text']),
};

/** These take the value with its type first. */
const VALUE_METHODS: Record<string, Signature> = {
  includes: ['method_includes', 'value'],
  at: ['method_at', 'integer'],
  slice: ['method_slice', 'integer', 'integer'],
  flat: ['list_flat', 'integer'],
  join: ['list_join', 'text'],
  entries: ['list_entries'],
  ...each('reverse toReversed', () => ['list_reverse']),
  ...each('indexOf lastIndexOf', (name) => [`method_index ${name}`, 'value', 'integer']),
};

/** Given no position, these need no awk. */
const WITHOUT_POSITION: Record<string, string> = { startsWith: 'starts_with', endsWith: 'ends_with' };

const WITH_FUNCTION = /^(map|flatMap|filter|some|every|find(Last)?(Index)?)$/;

export function emitMethod(expr: ExprOf<'method'>, chain: Chain): void {
  const { object, name, args } = expr;
  if (object.kind === 'regex' && args[0]) {
    const { pattern, flags } = object;
    chain.add('regex_method', name, chain.argument(args[0]), regexWord(pattern, flags, chain.code, object.at));
  } else {
    const check = `has_method ${typesWith(name)} ${name} ${subject(object)}`;
    withReceiver(expr, chain, (self, inner) => callMethod(expr, self, inner), check);
  }
}

/** The letters of the types that have this method. */
function typesWith(name: string): string {
  const methods = { s: OF_TEXT, l: LIST_METHODS, n: NUMBER_METHODS, b: BOOLEAN_METHODS };
  return Object.entries(methods)
    .flatMap(([letter, table]) => (Object.hasOwn(table, name) ? letter : []))
    .join('');
}

/** The word for a tagged text, without its tag. */
const untagged = (self: string): string =>
  self.replace(/^"\$\{(_\d+)\}"$/, '"$${$1#s}"').replace(/^(['"]?)s/, '$1') || "''";

function callMethod(expr: ExprOf<'method'>, self: string, chain: Chain): void {
  const { name, args } = expr;
  const [first, second] = args;
  const text = untagged(self);
  const ofText = own(TEXT_METHODS, name);
  const [command, ...kinds] = ofText ?? own(VALUE_METHODS, name) ?? [];
  const withoutAwk = own(WITHOUT_POSITION, name);
  if (withoutAwk && first && !second) chain.add(withoutAwk, text, chain.argument(first));
  else if (name === 'includes' && second) chain.code.refuse('`includes` with a position');
  else if (command) chain.add(command, ofText ? text : self, ...argumentWords(args, kinds, chain));
  else if (WITH_FUNCTION.test(name)) chain.add('list_each', name, self, arrowFunction(first, chain, 2));
  else if (/^reduce/.test(name))
    chain.add(
      'list_reduce',
      name === 'reduce' ? '1' : '-1',
      self,
      arrowFunction(first, chain, 3),
      second ? chain.value(second) : '',
    );
  else if (name === 'sort' || name === 'toSorted')
    chain.add('list_sort', self, first ? arrowFunction(first, chain) : '');
  else if (/^to(Upper|Lower)Case$/.test(name)) changeCase(name === 'toUpperCase' ? 'upper' : 'lower', text, chain);
  else if (name === 'toString' && !first) chain.add(`_r=${self} && _r=s\${_r#?}`);
  else if (name === 'concat') {
    chain.list(args);
    chain.add(`set -- ${self} "$@" && eval "method_concat \\"\\$1\\" \${_r#l}"`);
  } else if (/^(split|search|match|matchAll|replace|replaceAll)$/.test(name) && first)
    searchText(expr, text, first, chain);
  else if (name === 'toFixed') chain.code.report(fraction(describe(expr)));
  else chain.code.refuse(`\`${name}(${first ? '…' : ''})\``);
}

function searchText({ name, args: [, second] }: ExprOf<'method'>, text: string, sought: Expr, chain: Chain): void {
  const pattern =
    sought.kind === 'regex'
      ? regexWord(sought.pattern, sought.flags, chain.code, sought.at)
      : plainPattern(name, sought, chain);
  if (second?.kind === 'arrow') chain.add('replace_by_function', name, text, pattern, arrowFunction(second, chain));
  else if (!second) chain.add('regex_method', name, text, pattern);
  else
    chain.add(
      'regex_method',
      name,
      text,
      pattern,
      name === 'split' ? chain.integer(second) : `"${replacement(second, chain)}"`,
    );
}

/** `match` and `search` read a text as a regex; the others look for it as it is. */
function plainPattern(method: string, sought: Expr, chain: Chain): string {
  if (/^(split|replace)/.test(method))
    return isUntyped(sought) ? `=${chain.argument(sought)}` : `"=${chain.textParts(sought)}"`;
  const known = chain.code.constant(sought)?.value;
  if (typeof known === 'string') return regexWord(known, method === 'matchAll' ? 'g' : '', chain.code, sought.at);
  chain.code.refuse('a regex that is made at run time', sought.at);
  return "''";
}

/** `$1` and `$&` are special only where the expression spells them out. */
function replacement(expr: Expr, chain: Chain): string {
  if (expr.kind === 'literal' && typeof expr.value === 'string') {
    if (expr.value.includes('$<')) chain.code.refuse('a named group in a replacement', expr.at);
    return inDoubleQuotes(expr.value);
  }
  if (expr.kind === 'text') return expr.parts.map((part) => replacement(part, chain)).join('');
  if (expr.kind === 'binary' && expr.operator === '+' && expr.type?.is === 'string')
    return replacement(expr.left, chain) + replacement(expr.right, chain);
  chain.add('plain_replacement', chain.text(expr));
  return chain.keep();
}
