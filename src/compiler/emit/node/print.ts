import type { Builders } from '../../../program/builders.ts';
import type { Expr, Hole, Span, Step } from '../../../program/index.ts';
import { fileAndLine } from '../../../program/span.ts';
import { isExpr } from '../../../program/walk.ts';
import { visible, visibleJson } from '../visible.ts';
import { group, joinedLines, type Layout, layOut, prefixed } from './layout.ts';

export interface PrintOptions {
  /** Says what type each expression has. Shell code depends on that, and `inspect` writes it again from this text. */
  withTypes?: boolean;
}

/** Any part of a Program as JavaScript: plain data, with calls of the builders for its expressions. */
export const printPart = (part: object, options: PrintOptions = {}): string => new PartPrinter(options).print(part);

class PartPrinter {
  constructor(private readonly options: PrintOptions) {}

  print(part: object): string {
    return layOut(this.#data(part)).join('\n');
  }

  #data(value: unknown): Layout {
    if (typeof value === 'string') return string(value);
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    if (Array.isArray(value))
      return group(
        '[',
        value.map((each) => this.#data(each)),
        ']',
      );
    if (isExpr(value)) return this.#expression(value);
    if (isHole(value))
      return build('hole', this.#operand(value.value), ...(value.place === 'word' ? [] : [this.#data(value.place)]));
    if (isSpan(value))
      return build('at', ...[value.file, value.line, value.column, value.length].map((each) => this.#data(each)));
    const fields = Object.entries(value)
      .filter(([key, field]) => field !== undefined && !(key === 'at' && isBinding(value)))
      .map(([key, field]) => prefixed(`${property(key)}: `, this.#data(field)));
    const comment = isStep(value) ? visible(`${fileAndLine(value.at)}: ${value.label}`) : undefined;
    return group('{', fields, '}', comment);
  }

  #operand(expr: Expr): Layout {
    const isBare = expr.kind === 'literal' && !expr.spelling && !(this.options.withTypes && expr.type);
    return isBare ? this.#data(expr.value) : this.#expression(expr);
  }

  #expression(expr: Expr): Layout {
    const plain = this.#plainExpression(expr);
    const code = 'optional' in expr && expr.optional ? build('optional', plain) : plain;
    return this.options.withTypes && expr.type ? build('typed', this.#data(expr.type.is), code) : code;
  }

  #plainExpression(expr: Expr): Layout {
    switch (expr.kind) {
      case 'literal':
        return build('literal', this.#data(expr.value), ...(expr.spelling ? [this.#data(expr.spelling)] : []));
      case 'variable':
      case 'builtin':
      case 'parameter':
        return build(expr.kind, this.#data(expr.name));
      case 'text':
        return group(
          'text(',
          expr.parts.map((each) => this.#operand(each)),
          ')',
        );
      case 'list':
        return group(
          'list([',
          expr.items.map((each) => this.#operand(each)),
          '])',
        );
      case 'table': {
        const entries = expr.entries.map(({ key, value }) =>
          group(
            '[',
            (key ? [key, value] : [value]).map((each) => this.#operand(each)),
            ']',
          ),
        );
        return group('table([', entries, '])');
      }
      case 'spread':
        return build('spread', this.#operand(expr.value));
      case 'member':
        return build('member', this.#operand(expr.object), this.#operand(expr.key));
      case 'call':
        return build('call', this.#data(expr.name), ...expr.args.map((each) => this.#operand(each)));
      case 'method':
        return build(
          'method',
          this.#operand(expr.object),
          this.#data(expr.name),
          ...expr.args.map((each) => this.#operand(each)),
        );
      case 'unary':
        return build('unary', this.#data(expr.operator), this.#operand(expr.operand));
      case 'binary':
        return build('binary', this.#operand(expr.left), this.#data(expr.operator), this.#operand(expr.right));
      case 'conditional':
        return build('conditional', this.#operand(expr.test), this.#operand(expr.yes), this.#operand(expr.no));
      case 'regex':
        return build('regex', this.#data(expr.pattern), this.#data(expr.flags));
      case 'arrow':
        return build('arrow', this.#data(expr.parameters), this.#operand(expr.body));
      case 'let':
        return this.#letIn(expr);
      case 'filled':
        return build('filled', this.#operand(expr.value), this.#data(expr.hole));
    }
  }

  /** One call for a whole run of `let`s, so that each is not indented further than the last. */
  #letIn(outermost: Expr): Layout {
    const bindings: Layout[] = [];
    let expr = outermost;
    for (; expr.kind === 'let'; expr = expr.body)
      bindings.push(group('[', [this.#data(expr.name), this.#operand(expr.value)], ']'));
    return build('letIn', group('[', bindings, ']'), this.#operand(expr));
  }
}

// An input's `properties` has keys of the user's choosing, but its values are all tables.
const isHole = (value: object): value is Hole => typeof (value as Hole).place === 'string';
const isSpan = (value: object): value is Span => typeof (value as Span).column === 'number';
const isStep = (value: object): value is Step => typeof (value as Step).id === 'string' && 'at' in value;
const isBinding = (value: object): boolean => 'value' in value && isExpr(value.value);

function property(key: string): string {
  if (key === '__proto__') return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(key) ? key : visibleJson(key);
}

function string(text: string): Layout {
  const lines = text.split(/(?<=\n)/);
  return lines.length > 1 ? joinedLines(lines.map(visibleJson)) : visibleJson(text);
}

const build = (name: keyof Builders, ...args: Layout[]): Layout => group(`${name}(`, args, ')');
