import type { Expr, ExprOf } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { isBuiltin, keyOf } from '../program/walk.ts';
import { Allowance, checkedList } from './allowance.ts';
import { type Argument, Arguments } from './arguments.ts';
import { UnknownValue, type ValueContext } from './context.ts';
import { describe } from './describe.ts';
import { RunError } from './errors.ts';
import { fail, isMissing, misfit, sketch } from './faults.ts';
import { tableOf } from './key-order.ts';
import { functionNamed, methodOf } from './library.ts';
import { asNumber, finite, isNumeric } from './numbers.ts';
import { asCondition, asList, asTable, calculate, operate, own } from './operators.ts';
import { inRegexTime, mayRunRegex } from './regex-time.ts';
import { toText } from './text.ts';
import { isTable, Numeral, type Value } from './value.ts';

export function evaluate(expr: Expr, context: ValueContext): Value {
  try {
    return new Evaluation(context, new Map(), new Allowance()).of(expr);
  } catch (error) {
    // A short run of `let`s can double a text until JavaScript cannot hold it.
    if (error instanceof RangeError) fail('a value', `is too large: ${error.message}`);
    throw error;
  }
}

export const literalValue = ({ value, spelling }: ExprOf<'literal'>): Value =>
  spelling && typeof value === 'number' ? new Numeral(value, spelling) : value;

class Evaluation {
  constructor(
    readonly context: ValueContext,
    /** Those of the arrow functions and `let`s around the expression. */
    readonly parameters: ReadonlyMap<string, () => Value>,
    readonly allowance: Allowance,
  ) {}

  of(expr: Expr): Value {
    switch (expr.kind) {
      case 'literal':
        return literalValue(expr);
      case 'variable':
        return this.context.variable(expr.name);
      case 'parameter':
        return this.parameters.get(expr.name)?.();
      case 'builtin':
        if (expr.name === 'steps') return fail(expr, 'is read one step at a time', 'write `steps.NAME`');
        if (expr.name !== 'env') return this.context.builtin(expr.name);
        return Object.fromEntries(this.context.envNames().map((name) => [name, this.context.env(name)]));
      case 'text':
        return expr.parts.map((part) => toText(this.of(part), part)).join('');
      case 'list':
        return checkedList(
          expr.items.flatMap((item) => this.items(item)),
          expr,
        );
      case 'table':
        return tableOf(expr.entries.flatMap(({ key, value }) => this.entries(key, value)));
      case 'spread':
        return this.of(expr.value);
      case 'member':
        return this.member(expr);
      case 'call':
        return this.call(expr, functionNamed(expr.name) ?? fail(expr.name, 'is not a function'));
      case 'method':
        return this.method(expr);
      case 'unary':
        return this.unary(expr);
      case 'binary':
        return this.binary(expr);
      case 'conditional':
        return this.of(this.test(expr.test) ? expr.yes : expr.no);
      case 'let':
        return this.binding([[expr.name, once(() => this.of(expr.value))]]).of(expr.body);
      case 'filled':
        return filled(this.of(expr.value), expr);
      default:
        return fail(expr, 'is not a value');
    }
  }

  binding(parameters: [string, () => Value][]): Evaluation {
    return new Evaluation(this.context, new Map([...this.parameters, ...parameters]), this.allowance);
  }

  test(expr: Expr): boolean {
    return asCondition(this.of(expr), expr);
  }

  items(expr: Expr): Value[] {
    return expr.kind === 'spread' ? asList(this.of(expr), expr.value) : [this.of(expr)];
  }

  entries(key: Expr | undefined, value: Expr): [string, Value][] {
    return key
      ? [[toText(this.of(key), key), this.of(value) ?? null]]
      : Object.entries(asTable(this.of(value) ?? {}, value));
  }

  member(expr: ExprOf<'member'>): Value {
    const { object } = expr;
    const key = (): string => toText(this.of(expr.key), expr.key);
    if (isBuiltin(object, 'env')) return this.context.env(key());
    if (isBuiltin(object, 'steps')) return this.context.step(canonicalName(key()));
    if (isBuiltin(object, 'facts') && this.context.fact) return this.context.fact(key());
    const self = this.of(object);
    if (isMissing(self)) return absent(expr);
    const given = this.of(expr.key);
    const name = toText(given instanceof Numeral && !isTable(self) ? given.value : given, expr.key);
    if (isTable(self)) return own(self, Object.hasOwn(self, name) || !isOutputs(object) ? name : canonicalName(name));
    if (typeof self !== 'string' && !Array.isArray(self)) return undefined;
    return name === 'length' ? self.length : /^\d+(\.0+)?$/.test(name) ? self[Number(name)] : undefined;
  }

  method(expr: ExprOf<'method'>): Value {
    const { object, name } = expr;
    const self = object.kind === 'regex' ? new RegExp(object.pattern, object.flags) : this.of(object);
    if (isMissing(self)) return absent(expr);
    const method = methodOf(self, name) ?? fail(object, `is ${sketch(self as Value)}, which has no \`${name}()\``);
    if (!mayRunRegex(expr)) return this.call(expr, method);
    return this.call(expr, (args) =>
      inRegexTime(
        () => `\`${describe(expr)}\``,
        charactersIn([self, ...args.values()]),
        () => method(args),
      ),
    );
  }

  call(expr: ExprOf<'call' | 'method'>, run: (args: Arguments) => Value): Value {
    const given = expr.args.flatMap((arg) => this.argument(arg, expr));
    try {
      const result = run(new Arguments(expr, given, this.context, (part) => this.of(part)));
      if (expr.name === 'range') this.allowance.countRange(result, expr);
      if (expr.name === 'concat' && Array.isArray(result)) checkedList(result, expr);
      return typeof result === 'number' ? finite(result, expr) : result;
    } catch (error) {
      // What is no Error is a signal from the context, such as the compiler's when it folds a value.
      if (error instanceof RunError || error instanceof UnknownValue || !(error instanceof Error)) throw error;
      // JavaScript's own functions refuse such things as `repeat(-1)`.
      return fail(expr, `failed: ${error.message}`);
    }
  }

  argument(expr: Expr, call: ExprOf<'call' | 'method'>): Argument[] {
    if (expr.kind === 'regex') return [{ expr }];
    if (expr.kind !== 'arrow') return this.items(expr).map((value) => ({ expr, value }));
    const isKept = call.name === 'map' || call.name === 'flatMap';
    const callback = (...values: Value[]): Value => {
      const value = this.binding(expr.parameters.map((name, at) => [name, () => values[at]])).of(expr.body);
      if (isKept) this.allowance.countMapped(value, call);
      return value;
    };
    return [{ expr, callback }];
  }

  unary(expr: ExprOf<'unary'>): Value {
    const { operator, operand } = expr;
    if (operator === '!') return !this.test(operand);
    const value = this.of(operand);
    if (operator === 'typeof') return isNumeric(value) ? 'number' : typeof (value ?? undefined);
    return operator === '~' ? ~asNumber(value, operand) : calculate(operator, 0, value, [expr, operand, expr]);
  }

  binary(expr: ExprOf<'binary'>): Value {
    const { operator, left, right } = expr;
    if (operator === '&&') return this.test(left) && this.test(right);
    if (operator === '||') return this.test(left) || this.test(right);
    if (operator === '??') return this.of(left) ?? this.of(right);
    return operate(operator, this.of(left), this.of(right), expr);
  }
}

/** An item of a list counts for a line of text, and then some for the function that is called for it. */
const CHARACTERS_AN_ITEM = 200;

function charactersIn(values: unknown[]): number {
  const sizeOf = (value: unknown): number =>
    Array.isArray(value) ? value.length * CHARACTERS_AN_ITEM : typeof value === 'string' ? value.length : 0;
  return values.reduce<number>((sum, value) => sum + sizeOf(value), 0);
}

function once(work: () => Value): () => Value {
  let done: { value: Value } | undefined;
  return () => {
    done ??= { value: work() };
    return done.value;
  };
}

/** The keys of a step's `outputs` are names, in which `-` is `_`. Other tables hold data. */
const isOutputs = (expr: Expr): boolean => keyOf(expr) === 'outputs';

function absent(expr: ExprOf<'member' | 'method'>): undefined {
  if (expr.optional) return undefined;
  const help = `if it may be missing, write \`${describe({ ...expr, optional: true })} ?? …\``;
  fail(expr.object, `has no value, so \`${describe(expr)}\` cannot be read`, help);
}

function filled(value: Value, { hole, value: expr }: ExprOf<'filled'>): Value {
  if (expr.kind === 'call' && expr.name === 'optional') return value;
  if (isMissing(value)) misfit(expr, 'text', value);
  if (value !== '' && !(Array.isArray(value) && (value.length === 0 || value.includes('')))) return value;
  const form = /^[\w:-]+$/.test(hole) ? `{optional:${hole}}` : `\${{ optional(${describe(expr)}) }}`;
  fail(`\`${hole}\``, `is empty, which would change the path that it is part of; write ${form} if it may be empty`);
}
