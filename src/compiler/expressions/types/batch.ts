import type { Expr, ExprOf, Type } from '../../../program/index.ts';
import { expressionsIn } from '../../../program/walk.ts';
import type { ValueOrigin } from '../../check/contracts.ts';
import { functionIdentifier } from './declarations.ts';
import type { PlainTypes } from './plain.ts';
import { informativeExprs, informativeOrigins, writtenFields, writtenKey } from './shapes.ts';

/** One outermost expression as a TypeScript function. Expressions of the same form and types share one. */
interface Unit {
  index: number;
  /** The nodes that its code has in parentheses, in order. No other parentheses group anything. */
  nodes: Expr[];
}

const SCALARS = { string: 'string', integer: 'int', number: 'number', boolean: 'boolean', unknown: 'any' };

/** The TypeScript file that stands for all of a scenario's real expressions. It holds types and keys, but no value. */
export class Batch {
  readonly units = new Map<Expr, Unit>();
  readonly #bodies = new Map<string, number>();
  readonly #aliases = new Map<string, number>();
  readonly #aliasOf = new Map<Type, number>();
  #nodes: Expr[] = [];

  constructor(readonly plain: PlainTypes) {}

  /** Call in reading order. */
  add(expr: Expr): void {
    this.#nodes = [];
    const index = intern(this.#bodies, this.#node(expr));
    this.units.set(expr, { index, nodes: this.#nodes });
  }

  source(): string {
    return [
      ...[...this.#aliases].map(
        ([type, index]) => `type T${index} = ${type}; declare function t${index}(): T${index};`,
      ),
      ...[...this.#bodies].map(([body, index]) => `function u${index}() { return ${body}; }`),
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
    const value = known ? this.#value(known) : unit && `u${unit.index}()`;
    return value && origin.from === 'item' ? `$item${origin.half ?? ''}(${value})` : value;
  }

  #value(type: Type): string {
    return `t${this.#alias(type)}()`;
  }

  #alias(type: Type): number {
    const index = this.#aliasOf.get(type) ?? intern(this.#aliases, this.#spell(type));
    this.#aliasOf.set(type, index);
    return index;
  }

  #spell(type: Type): string {
    if (type.is === 'list') return `T${this.#alias(type.items)}[]`;
    if (type.is !== 'table') return SCALARS[type.is];
    const fields = Object.entries(type.fields).map(([name, field]) => `${fieldName(name)}: T${this.#alias(field)}`);
    return `Table<{ ${fields.join('; ')} }, ${type.rest ? `T${this.#alias(type.rest)}` : 'never'}>`;
  }
}

function intern(table: Map<string, number>, text: string): number {
  const index = table.get(text) ?? table.size;
  table.set(text, index);
  return index;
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
