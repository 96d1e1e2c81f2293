import type { ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaPart } from '../../../jinja/syntax/tree.ts';
import { type Stretch, unsupported, within } from '../kit/faults.ts';
import { type Draft, template } from '../kit/native.ts';
import { isLarge } from '../kit/repeats.ts';
import { placeholder, TemplateBuilder, type TemplateHole } from '../kit/template.ts';
import { functionOf, guarding, type PythonScope, withLocals } from './scope.ts';
import { condition, filteredItems, translate } from './translate.ts';
import { choice, field, infix, literal, method, namespace, type PythonValue, parameter } from './values/code.ts';
import { ANY, INT, STR } from './values/kinds.ts';
import { joined, printed, truth } from './values/operations.ts';

/**
 * A stretch of the tool's template: plain text, or a value. `part` is the tag that the value comes from; with
 * `isWhole` it is all of a template, whose own text can no longer be told from the values in it.
 */
export type TextOrValue = Stretch &
  ({ text: string } | { value: PythonValue; part?: JinjaPart; scope?: PythonScope; isWhole?: boolean });

/** Changes what a `{{ }}` puts out. */
type OutputFilter = (value: PythonValue, part: JinjaPart) => PythonValue;

/** For parts that do not need the interpreter. */
export function piecesOf(
  parts: JinjaPart[],
  node: ScalarNode,
  outer: PythonScope,
  output: OutputFilter = (value) => value,
): TextOrValue[] {
  let next = outer;
  return parts.flatMap((part): TextOrValue[] => {
    const scope = next;
    next = within(node, () => scopeAfter(part, scope), part);
    if (part.is !== 'output' && part.is !== 'if' && part.is !== 'for') return part.is === 'text' ? [part] : [];
    const work = (): PythonValue =>
      part.is === 'output' ? output(translate(part.value, scope), part) : blockCode(part, node, scope, output);
    return [{ start: part.start, length: part.length, part, scope, value: within(node, work, part) }];
  });
}

/** What `{% set %}` sets lasts beyond an `if`, though not beyond a `for`. */
function scopeAfter(part: JinjaPart, scope: PythonScope): PythonScope {
  if (part.is === 'set') return withLocals(scope, [[part.names[0] ?? '', translate(part.value, scope)]]);
  if (part.is !== 'if') return scope;
  const branches = [part.body, part.otherwise].map((parts) =>
    parts.reduce((inner, each) => scopeAfter(each, inner), guarding(scope, part.test)),
  );
  const changed = branches.flatMap(({ locals = new Map() }) =>
    [...locals.keys()].filter((name) => locals.get(name) !== scope.locals?.get(name)),
  );
  const merged = (name: string): PythonValue => {
    const [yes, no] = branches.map(({ locals }) => locals?.get(name) ?? scope.lookUp(name, true));
    return choice(condition(part.test, scope), yes as PythonValue, no as PythonValue);
  };
  return withLocals(
    scope,
    changed.map((name) => [name, merged(name)]),
  );
}

export const textOf = (pieces: TextOrValue[]): PythonValue =>
  joined(pieces.map((piece) => ('text' in piece ? piece.text : piece.value)));

/** A template that is one value and no more gives that value, with its type. */
export function typedValueOf(pieces: TextOrValue[]): PythonValue {
  const [only] = pieces;
  return pieces.length === 1 && only && 'value' in only ? only.value : textOf(pieces);
}

export function blockCode(
  part: JinjaPart & { is: 'if' | 'for' },
  node: ScalarNode,
  scope: PythonScope,
  output: OutputFilter,
): PythonValue {
  const render = (parts: JinjaPart[], inner: PythonScope): PythonValue => textOf(piecesOf(parts, node, inner, output));
  if (part.is === 'if') {
    const inner = guarding(scope, part.test);
    const [test, yes, no] = [condition(part.test, scope), render(part.body, inner), render(part.otherwise, inner)];
    // A block that only sets names puts out nothing. Its test is not repeated for that, if it holds many earlier ones.
    return yes.constant === '' && no.constant === '' && isLarge(test.expr) ? yes : choice(test, yes, no);
  }
  const { names, over, test, body, otherwise } = part;
  const items = filteredItems({ names, over, tests: test ? [test] : [] }, scope);
  const { callback } = functionOf(names, items.kind.of ?? ANY, scope, (inner, index, all) =>
    render(body, withLocals(inner, [['loop', loopObject(parameter(index, INT), parameter(all, items.kind))]])),
  );
  const repeated = method(method(items, 'map', ANY, callback), 'join', STR, '');
  return otherwise.length > 0 ? choice(truth(items), repeated, render(otherwise, scope)) : repeated;
}

function loopObject(index: PythonValue, all: PythonValue): PythonValue {
  const length = field(all, 'length', INT);
  const [next, left] = [infix(index, '+', literal(1), INT), infix(length, '-', index, INT)];
  const parts = new Map(
    Object.entries({
      index: next,
      index0: index,
      revindex: left,
      revindex0: infix(left, '-', literal(1), INT),
      first: infix(index, '===', literal(0)),
      last: infix(next, '===', length),
      length,
      previtem: field(all, infix(index, '-', 1)),
      nextitem: field(all, next),
    }),
  );
  return namespace('loop', (key) => parts.get(`${key}`) ?? unsupported(`\`loop.${key}\``, 'use `loop.index`'));
}

/** For a place in a document that takes a value of any type. */
export const expression = ({ expr }: PythonValue): Draft => template(expr);

/** The hole that prints a value as Python does. */
export function hole(value: PythonValue): TemplateHole {
  const shown = printed(value);
  return shown.variable ? placeholder(shown.variable) : shown.expr;
}

/** For a place in a document that takes text. */
export const printing = (value: PythonValue): Draft => template(hole(value));

/** One of our templates, whose positions point into `node`. */
export function templateOf(
  pieces: TextOrValue[],
  node: ScalarNode,
  write: (value: PythonValue, index: number) => TemplateHole = hole,
): ScalarNode {
  const builder = new TemplateBuilder(node);
  let index = 0;
  for (const piece of pieces)
    if ('text' in piece) builder.literal(piece.text, piece.start);
    else
      builder.hole(
        within(node, () => write(piece.value, index++), piece),
        piece.start,
        piece.length,
      );
  return builder.node();
}

/** As `templateOf`, except that a lone value keeps its type. */
export function typedTemplateOf(pieces: TextOrValue[], node: ScalarNode): ScalarNode {
  const keepsType = (value: PythonValue): TemplateHole => (value.kind.is === 'str' ? hole(value) : value.expr);
  return templateOf(pieces, node, pieces.length === 1 ? keepsType : hole);
}
