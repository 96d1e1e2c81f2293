import { compileFunction } from 'node:vm';
import { type Builders, builders } from '../../../program/builders.ts';
import type { Expr, Hole, Program, Span, Step } from '../../../program/index.ts';
import { isExpr } from '../../../program/walk.ts';
import { visible, visibleJson } from '../visible.ts';
import { group, joinedLines, type Layout, layOut, prefixed } from './layout.ts';

const NAMES = Object.keys(builders);

const MODULE_OPENING = `const program = ({
  ${NAMES.slice(0, 10).join(', ')},
  ${NAMES.slice(10).join(', ')}
}) => (`;

/** The Program as JavaScript for a person to read: a function from the builders to plain data. */
export const emitModule = (program: Program): string => `${MODULE_OPENING}${layOut(data(program)).join('\n')});\n`;

/** Evaluates a module that `emitModule` has just made. To read one from elsewhere, use `parseModule`. */
export const loadProgram = (moduleText: string): Program =>
  compileFunction(`'use strict';${moduleText}return program(builders);`, ['builders'])(builders);

function data(value: unknown): Layout {
  if (typeof value === 'string') return string(value);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (Array.isArray(value)) return group('[', value.map(data), ']');
  if (isExpr(value)) return expression(value);
  if (isHole(value)) return build('hole', operand(value.value), ...(value.place === 'word' ? [] : [data(value.place)]));
  if (isSpan(value)) return build('at', ...[value.file, value.line, value.column, value.length].map(data));
  const fields = Object.entries(value)
    .filter(([key, field]) => field !== undefined && !(key === 'at' && isBinding(value)))
    .map(([key, field]) => prefixed(`${property(key)}: `, data(field)));
  const comment = isStep(value) ? visible(`${value.at.file}:${value.at.line}: ${value.label}`) : undefined;
  return group('{', fields, '}', comment);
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

const operand = (expr: Expr): Layout =>
  expr.kind === 'literal' && !expr.spelling ? data(expr.value) : expression(expr);

function expression(expr: Expr): Layout {
  const code = plainExpression(expr);
  return 'optional' in expr && expr.optional ? build('optional', code) : code;
}

function plainExpression(expr: Expr): Layout {
  switch (expr.kind) {
    case 'literal':
      return build('literal', data(expr.value), ...(expr.spelling ? [data(expr.spelling)] : []));
    case 'variable':
    case 'builtin':
    case 'parameter':
      return build(expr.kind, data(expr.name));
    case 'text':
      return group('text(', expr.parts.map(operand), ')');
    case 'list':
      return group('list([', expr.items.map(operand), '])');
    case 'table': {
      const entries = expr.entries.map(({ key, value }) =>
        group('[', (key ? [key, value] : [value]).map(operand), ']'),
      );
      return group('table([', entries, '])');
    }
    case 'spread':
      return build('spread', operand(expr.value));
    case 'member':
      return build('member', operand(expr.object), operand(expr.key));
    case 'call':
      return build('call', data(expr.name), ...expr.args.map(operand));
    case 'method':
      return build('method', operand(expr.object), data(expr.name), ...expr.args.map(operand));
    case 'unary':
      return build('unary', data(expr.operator), operand(expr.operand));
    case 'binary':
      return build('binary', operand(expr.left), data(expr.operator), operand(expr.right));
    case 'conditional':
      return build('conditional', operand(expr.test), operand(expr.yes), operand(expr.no));
    case 'regex':
      return build('regex', data(expr.pattern), data(expr.flags));
    case 'arrow':
      return build('arrow', data(expr.parameters), operand(expr.body));
    case 'let':
      return letIn(expr);
    case 'filled':
      return build('filled', operand(expr.value), data(expr.hole));
  }
}

/** One call for a whole run of `let`s, so that each is not indented further than the last. */
function letIn(outermost: Expr): Layout {
  const bindings: Layout[] = [];
  let expr = outermost;
  for (; expr.kind === 'let'; expr = expr.body) bindings.push(group('[', [data(expr.name), operand(expr.value)], ']'));
  return build('letIn', group('[', bindings, ']'), operand(expr));
}
