import type { Expr, ExprOf, Type } from '../../../program/index.ts';
import { BOOLEAN, INTEGER, listOf, STRING, UNKNOWN } from '../../../program/type.ts';
import { expressionsIn, isBuiltin } from '../../../program/walk.ts';
import type { Reads, ValueOrigin } from '../../check/contracts.ts';
import { TEXT_FUNCTIONS } from '../language/signatures.ts';
import { informativeExprs, informativeOrigins, writtenFields, writtenKey } from './shapes.ts';
import { common, elementOf, fieldOf, itemOf, NUMBER } from './types.ts';

const ENV: Type = { is: 'table', fields: {}, rest: STRING };
const ANY_TABLE: Type = { is: 'table', fields: {}, rest: UNKNOWN };
const WORDS = listOf(STRING);

/** Types templates, names and paths. What holds or reads a real expression is left to TypeScript, as undefined. */
export class PlainTypes {
  readonly #known = new Map<Expr | ValueOrigin, Type | undefined>();

  constructor(readonly reads: Reads) {}

  /** Call in reading order. */
  add(expr: Expr): Type | undefined {
    if (this.#known.has(expr)) return this.#known.get(expr);
    const operands = expressionsIn(expr).map((operand) => this.add(operand));
    const type = operands.includes(undefined) ? undefined : this.#derive(expr);
    this.#known.set(expr, type);
    if (type) expr.type = type;
    return type;
  }

  of(expr: Expr): Type | undefined {
    return this.#known.get(expr);
  }

  /** Leaves out what comes round a cycle: in `set n = n + 1`, `n` has the type that it had before. */
  origins(origins: ValueOrigin[]): Type | undefined {
    const isReached = (origin: ValueOrigin): boolean => origin.from !== 'value' || this.#known.has(origin.expr);
    const types = informativeOrigins(origins.filter(isReached)).map((origin) => this.origin(origin));
    return types.every((type) => type !== undefined) ? common(types) : undefined;
  }

  origin(origin: ValueOrigin): Type | undefined {
    if (!this.#known.has(origin)) this.#known.set(origin, this.#deriveOrigin(origin));
    return this.#known.get(origin);
  }

  #deriveOrigin(origin: ValueOrigin): Type | undefined {
    if (origin.from === 'declaration') return origin.type;
    if (origin.from === 'value') return this.of(origin.expr);
    if (origin.from === 'table') {
      const fields = Object.entries(origin.fields).map(([name, sources]) => [name, this.origins(sources)] as const);
      return fields.every(([, type]) => type)
        ? ({ is: 'table', fields: Object.fromEntries(fields) } as Type)
        : undefined;
    }
    const inner = origin.from === 'list' ? this.origins(origin.items) : this.of(origin.of);
    return inner && (origin.from === 'list' ? listOf(inner) : itemOf(inner, origin.half));
  }

  #derive(expr: Expr): Type | undefined {
    if (isBuiltin(expr, 'env')) return ENV;
    const read = this.reads.get(expr);
    if (read) return this.origins(read.origins);
    const typeOf = (operand: Expr): Type => this.of(operand) ?? UNKNOWN;
    switch (expr.kind) {
      case 'literal':
        return literalType(expr);
      case 'variable':
      case 'builtin':
      case 'regex':
        return UNKNOWN;
      case 'text':
        return STRING;
      case 'filled':
        return typeOf(expr.value);
      case 'spread':
        return elementOf(typeOf(expr.value));
      case 'list':
        return listOf(common(informativeExprs(expr.items).map(typeOf)));
      case 'table': {
        const fields = writtenFields(expr)?.map(([name, value]) => [name, typeOf(value)]);
        return fields ? { is: 'table', fields: Object.fromEntries(fields) } : ANY_TABLE;
      }
      case 'member': {
        const name = writtenKey(expr);
        return name === undefined ? elementOf(typeOf(expr.object)) : (fieldOf(typeOf(expr.object), name) ?? UNKNOWN);
      }
      case 'call':
        return templateCallType(expr, expr.args.map(typeOf));
      default:
        return undefined;
    }
  }
}

function literalType({ value, spelling = '' }: ExprOf<'literal'>): Type {
  if (typeof value === 'number') return Number.isInteger(value) && !spelling.includes('.') ? INTEGER : NUMBER;
  return value === null ? UNKNOWN : typeof value === 'string' ? STRING : BOOLEAN;
}

function templateCallType({ name }: ExprOf<'call'>, [first, ...more]: Type[]): Type | undefined {
  if (!first) return name === 'uuid' || name === 'now' ? STRING : undefined;
  if (more.length > 0) return undefined;
  if (name === 'optional') return first;
  return name === 'words' ? WORDS : TEXT_FUNCTIONS.has(name) || name === 'json' ? STRING : undefined;
}
