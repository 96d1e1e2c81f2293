import type { ts } from 'ts-morph';
import type { Expr, Span } from '../../../program/index.ts';
import { impureExpression } from '../../diagnostics/catalogue/expressions.ts';
import { is, type SyntaxReader } from './reader.ts';

type Bound = Map<string, (at: Span) => Expr>;

export function convertArrow(node: ts.ArrowFunction, reader: SyntaxReader): Expr {
  if (is(node.body, 'Block')) {
    const help = 'write the result alone, as in `x => x.name`; a table needs parentheses: `x => ({ name: x })`';
    return reader.refuse(node.body, impureExpression('statements', help));
  }
  if (node.modifiers || node.typeParameters || node.type) return reader.refuse(node, NOT_PLAIN);
  const outer = reader.parameters;
  const bound: Bound = new Map(outer);
  const parameters = node.parameters.map((parameter) => {
    // A pattern becomes one parameter, and each of its names a field of that.
    const name = is<ts.Identifier>(parameter.name, 'Identifier')
      ? reader.name(parameter.name)
      : unusedName(parameter, reader);
    bind(parameter, (at) => ({ kind: 'parameter', name, at }), bound, reader);
    return name;
  });
  reader.parameters = bound;
  const body = reader.read(node.body);
  reader.parameters = outer;
  return { kind: 'arrow', parameters, body, at: reader.at(node) };
}

const NOT_PLAIN = impureExpression(
  'a function with types, defaults, `...` or `async`',
  'write plain parameters: `x => …`, `([key, value]) => …` or `({ name }) => …`',
);

function unusedName(parameter: ts.Node, reader: SyntaxReader): string {
  let name = `entry${parameter.pos}`;
  while (reader.file.text.includes(name)) name += '_';
  return name;
}

function bind(
  target: ts.ParameterDeclaration | ts.BindingElement,
  value: (at: Span) => Expr,
  bound: Bound,
  reader: SyntaxReader,
): void {
  if (target.initializer || target.dotDotDotToken || ('type' in target && target.type))
    reader.refuse(target, NOT_PLAIN);
  const pattern = target.name;
  if (is<ts.Identifier>(pattern, 'Identifier')) {
    bound.set(reader.name(pattern), value);
    return;
  }
  for (const [index, element] of pattern.elements.entries()) {
    if (!is<ts.BindingElement>(element, 'BindingElement')) continue;
    const key = is(pattern, 'ArrayBindingPattern') ? index : reader.name(element.propertyName ?? element.name);
    if (element.propertyName && is(element.propertyName, 'ComputedPropertyName')) reader.refuse(element, NOT_PLAIN);
    const field = (at: Span): Expr => ({
      kind: 'member',
      object: value(at),
      key: { kind: 'literal', value: key, at },
      at,
    });
    bind(element, field, bound, reader);
  }
}
