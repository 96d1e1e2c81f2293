import type { Expr, ExprOf } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { isTable, Numeral, type Table, type Value } from '../../../../values/value.ts';
import { fraction } from '../../../diagnostics/catalogue/shell-target.ts';
import { inDoubleQuotes, levelsOf, MOST_LEVELS, quote, slotOf, tagged } from '../words.ts';
import type { Code } from './code.ts';
import { emitCall } from './functions.ts';
import { emitMember } from './members.ts';
import { emitMethod } from './methods.ts';
import { emitBinary, emitUnary, isArithmetic, wholeNumber } from './operators.ts';
import { emitLet, parameterOf } from './parameters.ts';

const LONGEST_SUBJECT = 80;
const LONGEST_LINE = 110;

/** A word that names the expression in a message. */
export function subject(expr: Expr): string {
  const text = describe(expr);
  return quote(text.length > LONGEST_SUBJECT ? `${[...text].slice(0, LONGEST_SUBJECT).join('')}…` : text);
}

/** Parsed data, whose type only the run can tell. */
export const isUntyped = (expr: Expr): boolean => expr.type?.is === 'unknown';

/** The commands that evaluate an expression, each of which may fail. They hand values on in `_r`. */
export class Chain {
  readonly #commands: string[] = [];

  constructor(readonly code: Code) {}

  add(...words: string[]): void {
    this.#commands.push(words.join(' '));
  }

  /** Runs one of two chains, by a test of `_r`. */
  branch(test: string, yes: (chain: Chain) => void, no?: (chain: Chain) => void): void {
    this.add(`if [ ${test} ]; then ${this.code.chain(yes)};${no ? ` else ${this.code.chain(no)};` : ''} fi`);
  }

  /** Puts `_r` aside, and gives what reads it between double quotes. */
  keep(): string {
    const temporary = this.code.temporary();
    this.add(`${temporary}=$_r`);
    return `\${${temporary}}`;
  }

  /** A word for the value, with its type in front, or for what `check` makes of it: a function such as `as_list`. */
  value(expr: Expr, check?: string): string {
    const literal = this.code.script.literal(expr);
    if (literal !== undefined && !(check && isUntyped(expr))) return quote(literal);
    const parameter = parameterOf(expr, this.code);
    if (parameter && 'variable' in parameter && !check) return `"$${parameter.variable}"`;
    this.into(expr);
    if (check) this.add(check, subject(expr));
    return `"${this.keep()}"`;
  }

  text(expr: Expr): string {
    const known = this.code.script.literalText(expr);
    return known === undefined ? `"${this.textParts(expr)}"` : quote(known);
  }

  /** A word for an argument that is to be text. */
  argument(expr: Expr): string {
    return isUntyped(expr) ? this.value(expr, 'as_argument') : this.text(expr);
  }

  /** The text as it is written between double quotes. */
  textParts(expr: Expr): string {
    const known = this.code.script.literalText(expr);
    if (known !== undefined) return inDoubleQuotes(known);
    if (expr.kind === 'text') return expr.parts.map((part) => this.textParts(part)).join('');
    this.intoText(expr);
    return this.keep();
  }

  /** A word for a whole number. */
  integer(expr: Expr): string {
    const known = this.code.constant(expr);
    const isFraction = known ? !Number.isInteger(sizeOf(known.value)) : this.#mayBeFraction(expr);
    if (isFraction) this.code.report(fraction(describe(expr)), expr.at);
    if (known && Number.isSafeInteger(known.value)) return `${known.value}`;
    if (isArithmetic(expr)) wholeNumber(expr, this);
    else {
      this.into(expr);
      this.add('as_integer', subject(expr));
    }
    return `"${this.keep()}"`;
  }

  condition(expr: Expr): void {
    this.into(expr);
    const isSure = ['unary', 'literal'].includes(expr.kind) || (expr.kind === 'binary' && expr.operator !== '??');
    if (!isSure) this.add('as_condition', subject(expr));
  }

  intoText(expr: Expr): void {
    this.into(expr);
    this.add('as_text', subject(expr));
  }

  /** Leaves the value in `_r`. */
  into(expr: Expr): void {
    const literal = this.code.script.literal(expr);
    const outer = this.code.at;
    this.code.at = expr.at ?? outer;
    const known = expr.kind === 'variable' ? undefined : this.code.constant(expr);
    if (literal !== undefined) this.add(`_r=${quote(literal)}`);
    else if (known && levelsOf(known.value) > MOST_LEVELS)
      this.code.refuse(`a value of more than ${MOST_LEVELS} levels`);
    else if (known) this.#data(known.value);
    else this.#evaluate(expr);
    this.code.at = outer;
  }

  /** Leaves a list in `_r`, with the items of each spread in their place. */
  list(items: Expr[]): void {
    if (items.every(({ kind }) => kind !== 'spread')) {
      this.add('make_list', ...items.map((item) => this.value(item)));
      return;
    }
    const lists = items.map((item) =>
      item.kind === 'spread' ? this.value(item.value, 'as_list') : this.value({ kind: 'list', items: [item] }),
    );
    this.add('method_concat', ...lists);
  }

  toString(): string {
    const line = this.#commands.join(' && ') || ':';
    return line.length <= LONGEST_LINE
      ? line
      : this.#commands.reduce(
          (text, command) => `${text} &&${/^(_\w+=|as_)/.test(command) ? ' ' : '\n        '}${command}`,
        );
  }

  #evaluate(expr: Expr): void {
    const parameter = parameterOf(expr, this.code);
    if (parameter) this.add('getter' in parameter ? parameter.getter : `_r=$${parameter.variable}`);
    else if (expr.kind === 'variable')
      this.add(this.code.rootNames.has(expr.name) ? 'root_variable' : 'get_variable', slotOf(expr.name));
    else if (expr.kind === 'let') emitLet(expr, this);
    else if (expr.kind === 'builtin') this.#builtin(expr);
    else if (expr.kind === 'text') this.add(`_r="s${this.textParts(expr)}"`);
    else if (expr.kind === 'list') this.list(expr.items);
    else if (expr.kind === 'table') this.#table(expr);
    else if (expr.kind === 'spread') this.into(expr.value);
    else if (expr.kind === 'member') emitMember(expr, this);
    else if (expr.kind === 'call') emitCall(expr, this);
    else if (expr.kind === 'method') emitMethod(expr, this);
    else if (expr.kind === 'unary') emitUnary(expr, this);
    else if (expr.kind === 'binary') emitBinary(expr, this);
    else if (expr.kind === 'conditional') this.#conditional(expr);
    else if (expr.kind === 'filled') this.#filled(expr);
    else this.code.refuse(`\`${describe(expr)}\` as a value`);
  }

  #data(value: Value): void {
    const word = (part: Value): string => {
      if (!Array.isArray(part) && !isTable(part)) return quote(tagged(part));
      this.#data(part);
      return `"${this.keep()}"`;
    };
    if (Array.isArray(value)) this.add('make_list', ...value.map(word));
    else {
      const entries = Object.entries(value as Table).filter(([, part]) => part !== undefined);
      this.add('make_table', ...entries.flatMap(([key, part]) => [quote(key), word(part)]));
    }
  }

  #builtin({ name }: ExprOf<'builtin'>): void {
    if (name === 'args') this.add('_r=$_args');
    else if (name === 'steps') this.code.refuse('`steps` as a whole');
    else if (['loop', 'error', 'attempt', 'result'].includes(name)) this.add('get_variable', `scc__${name}`);
    else this.add(`builtin_${name}`);
  }

  #table({ entries }: ExprOf<'table'>): void {
    let table = 't';
    for (const [index, { key, value }] of entries.entries()) {
      if (key) this.add('table_put', table, this.text(key), this.value(value));
      else this.add('table_merge', table, this.value(value, 'as_spread_table'));
      if (index < entries.length - 1) table = `"${this.keep()}"`;
    }
  }

  #conditional({ test, yes, no }: ExprOf<'conditional'>): void {
    this.condition(test);
    this.branch(
      '"$_r" = btrue',
      (chain) => chain.into(yes),
      (chain) => chain.into(no),
    );
  }

  #filled({ hole, value }: ExprOf<'filled'>): void {
    this.into(value);
    if (value.kind === 'call' && value.name === 'optional') return;
    const form = /^[\w:-]+$/.test(hole) ? `{optional:${hole}}` : `\${{ optional(${describe(value)}) }}`;
    this.add('as_filled', subject(value), quote(hole), quote(form));
  }

  #mayBeFraction(expr: Expr): boolean {
    return expr.kind === 'variable' && expr.type?.is === 'number' && this.code.script.names.fractional.has(expr.name);
  }
}

const sizeOf = (value: Value): number => (value instanceof Numeral ? value.value : Number(`${value}`));
