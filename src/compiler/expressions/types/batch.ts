import type { Expr, ExprOf, Type } from '../../../program/index.ts';
import { expressionsIn } from '../../../program/walk.ts';
import type { ValueOrigin } from '../../check/contracts.ts';
import { functionIdentifier } from './declarations.ts';
import type { PlainTypes } from './plain.ts';
import { informativeExprs, informativeOrigins, writtenFields, writtenKey } from './shapes.ts';

/** One outermost expression as a TypeScript function. Expressions of the same form and types share one. */
interface Unit {
  name: string;
  /** The nodes that its code has in parentheses, in order. No other parentheses group anything. */
  nodes: Expr[];
}

const DIGEST_LENGTH = 20;
const SCALARS = { string: 'string', integer: 'int', number: 'number', boolean: 'boolean', unknown: 'any' };

/**
 * The TypeScript that stands for all of a scenario's real expressions. It holds types and keys, but no value.
 * Each function and type is named by a digest of its code, so a name means the same in every batch.
 */
export class Batch {
  readonly units = new Map<Expr, Unit>();
  /** By name, in reading order, with the names of the units that each calls. */
  readonly #functions = new Map<string, { body: string; calls: string[] }>();
  /** By code, its digest. */
  readonly #bodies = new Map<string, string>();
  readonly #aliases = new Map<string, string>();
  readonly #aliasOf = new Map<Type, string>();
  #nodes: Expr[] = [];
  #calls: string[] = [];

  constructor(readonly plain: PlainTypes) {}

  /** Call in reading order. */
  add(expr: Expr): void {
    this.#nodes = [];
    this.#calls = [];
    const body = this.#node(expr);
    const name = `u${digestOf(body, this.#bodies)}`;
    this.#functions.set(name, { body, calls: this.#calls });
    this.units.set(expr, { name, nodes: this.#nodes });
  }

  /** A file with these units and all that they call. */
  source(names: Iterable<string>): string {
    // A set visits what is added on the way.
    const needed = new Set(names);
    for (const name of needed) for (const called of this.#functions.get(name)?.calls ?? []) needed.add(called);
    const functions = [...this.#functions].filter(([name]) => needed.has(name));
    return [
      ...[...this.#aliases].map(([type, id]) => `type T${id} = ${type}; declare function t${id}(): T${id};`),
      ...functions.map(([name, { body }]) => `function ${name}() { return ${body}; }`),
    ].join('\n');
  }

  #node(expr: Expr): string {
    this.#nodes.push(expr);
    const type = this.plain.of(expr);
    if (type) return `(${this.#value(type)})`;
    const read = this.plain.reads.get(expr);
    if (!read) return `(${this.#operation(expr)})`;
    return `($last([${this.#operands(expr)}], ${this.#origins(read.origins)}))`;
  }

  #operands(expr: Expr): string {
    return this.#series(expressionsIn(expr));
  }

  #series(exprs: Expr[]): string {
    return exprs.map((expr) => this.#node(expr)).join(', ');
  }

  /** Options that say nothing of the type are checked, and then left out. */
  #choice(combine: '$either' | '$list', options: Expr[]): string {
    const informative = new Set(informativeExprs(options));
    const blank = this.#series(options.filter((option) => !informative.has(option)));
    const code = `${combine}(${this.#series([...informative])})`;
    return blank ? `$last([${blank}], ${code})` : code;
  }

  #operation(expr: Expr): string {
    switch (expr.kind) {
      case 'parameter':
        return `p_${expr.name}`;
      case 'arrow':
        return `(${expr.parameters.map((name) => `p_${name}`).join(', ')}) => ${this.#node(expr.body)}`;
      case 'let':
        return `$let(${this.#node(expr.value)}, p_${expr.name} => ${this.#node(expr.body)})`;
      case 'text':
        return `$string(${this.#operands(expr)})`;
      case 'filled':
        return this.#node(expr.value);
      case 'spread':
        return `$element(${this.#node(expr.value)})`;
      case 'list':
        return this.#choice('$list', expr.items);
      case 'table': {
        const fields = writtenFields(expr)?.map(([name, value]) => `${fieldName(name)}: ${this.#node(value)}`);
        return fields ? `$table({ ${fields.join(', ')} })` : `$open(${this.#operands(expr)})`;
      }
      case 'member': {
        const [object, name] = [this.#node(expr.object), writtenKey(expr)];
        if (name === undefined) return `$element(${object}, ${this.#node(expr.key)})`;
        return `$get(${object}, ${fieldName(name)}, "${/^\d+$/.test(name) ? name : ''}")`;
      }
      case 'call':
        return `${functionIdentifier(expr.name)}(${this.#series(expr.args)})`;
      case 'method':
        return `${expr.object.kind === 'regex' ? '$regex()' : this.#node(expr.object)}.${expr.name}(${this.#series(expr.args)})`;
      case 'unary':
        return `${{ '!': '$boolean', '~': '$integer', typeof: '$string', '-': '$whole', '+': '$whole' }[expr.operator]}(${this.#operands(expr)})`;
      case 'binary':
        if (expr.operator === '??') return this.#choice('$either', [expr.left, expr.right]);
        return `${operatorFunction(expr)}(${this.#series([expr.left, expr.right])})`;
      case 'conditional':
        return `$last(${this.#node(expr.test)}, ${this.#choice('$either', [expr.yes, expr.no])})`;
      default:
        return '$unknown()';
    }
  }

  #origins(origins: ValueOrigin[]): string {
    const options = [...new Set(informativeOrigins(origins).flatMap((origin) => this.#origin(origin) ?? []))];
    return options.length === 1 ? `${options[0]}` : `$either(${options.join(', ')})`;
  }

  /** Undefined for what comes round a cycle. */
  #origin(origin: ValueOrigin): string | undefined {
    const type = this.plain.origin(origin);
    if (type) return this.#value(type);
    if (origin.from === 'list') return `$list(${this.#origins(origin.items)})`;
    if (origin.from === 'table') {
      const fields = Object.entries(origin.fields).map(
        ([name, sources]) => `${fieldName(name)}: ${this.#origins(sources)}`,
      );
      return `$table({ ${fields.join(', ')} })`;
    }
    if (origin.from === 'declaration') return undefined;
    const expr = origin.from === 'value' ? origin.expr : origin.of;
    const [known, unit] = [this.plain.of(expr), this.units.get(expr)];
    const value = known ? this.#value(known) : unit && this.#call(unit);
    return value && origin.from === 'item' ? `$item${origin.half ?? ''}(${value})` : value;
  }

  #call({ name }: Unit): string {
    this.#calls.push(name);
    return `${name}()`;
  }

  #value(type: Type): string {
    return `t${this.#alias(type)}()`;
  }

  #alias(type: Type): string {
    const id = this.#aliasOf.get(type) ?? digestOf(this.#spell(type), this.#aliases);
    this.#aliasOf.set(type, id);
    return id;
  }

  #spell(type: Type): string {
    if (type.is === 'list') return `T${this.#alias(type.items)}[]`;
    if (type.is !== 'table') return SCALARS[type.is];
    const fields = Object.entries(type.fields).map(([name, field]) => `${fieldName(name)}: T${this.#alias(field)}`);
    return `Table<{ ${fields.join('; ')} }, ${type.rest ? `T${this.#alias(type.rest)}` : 'never'}>`;
  }
}

/** `node:crypto` is slow to load, and a scenario with no real expression does without it. */
function digestOf(code: string, known: Map<string, string>): string {
  const digest =
    known.get(code) ?? process.getBuiltinModule('node:crypto').hash('sha256', code).slice(0, DIGEST_LENGTH);
  known.set(code, digest);
  return digest;
}

/** The prefix keeps `__proto__` and numbers ordinary names. */
const fieldName = (name: string): string => JSON.stringify(`$${name}`);

function operatorFunction({ operator, right }: ExprOf<'binary'>): string {
  if (operator === '+') return '$add';
  if (operator === '**') return right.kind === 'literal' && Number(right.value) >= 0 ? '$whole' : '$number';
  if (['-', '*', '%'].includes(operator)) return '$whole';
  if (operator === '/') return '$number';
  return ['&', '|', '^', '<<', '>>', '>>>'].includes(operator) ? '$integer' : '$boolean';
}
