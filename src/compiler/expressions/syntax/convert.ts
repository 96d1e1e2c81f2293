import type { ts } from 'ts-morph';
import { BUILTIN_NAMES } from '../../../program/expression.ts';
import type { BinaryOperator, Expr, ExprNode, UnaryOperator } from '../../../program/index.ts';
import { own } from '../../../values/operators.ts';
import { impureExpression, unknownBuiltin } from '../../diagnostics/catalogue/expressions.ts';
import { CONSTANTS, functionFault, isFunction } from '../language/vocabulary.ts';
import { typescript } from '../typescript.ts';
import { convertCall, namespacedName } from './calls.ts';
import { builtinNamed, plainLiteral } from './plain.ts';
import { chaining, is, type SyntaxReader } from './reader.ts';

type SyntaxKindName = keyof typeof ts.SyntaxKind;

const BINARY = new Set('+ - * / % ** & | ^ << >> >>> === !== < <= > >= in && || ??'.split(' '));

const keyword = (node: ts.Node, reader: SyntaxReader): ExprNode =>
  plainLiteral(reader.text(node)) ?? outside(node, reader);

const text = (node: ts.StringLiteralLike): ExprNode => ({ kind: 'literal', value: node.text });

/** The pure subset: a kind of node that is not here is refused. */
const CONVERTERS: Partial<Record<SyntaxKindName, (node: never, reader: SyntaxReader) => ExprNode>> = {
  TrueKeyword: keyword,
  FalseKeyword: keyword,
  NullKeyword: keyword,
  StringLiteral: text,
  NoSubstitutionTemplateLiteral: text,
  NumericLiteral: (node: ts.NumericLiteral, reader) =>
    plainLiteral(reader.text(node).replaceAll('_', '')) ??
    (Number.isFinite(Number(node.text)) ? { kind: 'literal', value: Number(node.text) } : outside(node, reader)),
  Identifier: (node: ts.Identifier, reader) =>
    reader.parameters.get(reader.name(node))?.(reader.at(node)) ??
    plainLiteral(reader.name(node)) ?? { kind: 'variable', name: reader.name(node) },
  ParenthesizedExpression: (node: ts.ParenthesizedExpression, reader) => reader.read(node.expression),
  TemplateExpression: (node: ts.TemplateExpression, reader) => {
    const written = (piece: ts.TemplateLiteralLikeNode): Expr[] =>
      piece.text ? [{ kind: 'literal', value: piece.text, at: reader.at(piece) }] : [];
    const rest = node.templateSpans.flatMap((span) => [reader.read(span.expression), ...written(span.literal)]);
    return { kind: 'text', parts: [...written(node.head), ...rest] };
  },
  ArrayLiteralExpression: (node: ts.ArrayLiteralExpression, reader) => ({
    kind: 'list',
    items: node.elements.map((item) => reader.read(item)),
  }),
  ObjectLiteralExpression: (node: ts.ObjectLiteralExpression, reader) => ({
    kind: 'table',
    entries: node.properties.map((property) => entry(property, reader)),
  }),
  SpreadElement: spread,
  SpreadAssignment: spread,
  PropertyAccessExpression: property,
  ElementAccessExpression: (node: ts.ElementAccessExpression, reader) => ({
    kind: 'member',
    object: reader.read(node.expression),
    key: reader.read(node.argumentExpression),
    ...chaining(node),
  }),
  CallExpression: convertCall,
  TypeOfExpression: (node: ts.TypeOfExpression, reader) => ({
    kind: 'unary',
    operator: 'typeof',
    operand: reader.read(node.expression),
  }),
  PrefixUnaryExpression: (node: ts.PrefixUnaryExpression, reader) => {
    const operator = reader.file.text.slice(reader.start(node), node.operand.pos);
    if (operator.length > 1) return reader.refuse(node, ASSIGNMENT);
    return (
      plainLiteral(reader.text(node)) ?? {
        kind: 'unary',
        operator: operator as UnaryOperator,
        operand: reader.read(node.operand),
      }
    );
  },
  PostfixUnaryExpression: (node: ts.Node, reader) => reader.refuse(node, ASSIGNMENT),
  BinaryExpression: binary,
  ConditionalExpression: (node: ts.ConditionalExpression, reader) => ({
    kind: 'conditional',
    test: reader.read(node.condition),
    yes: reader.read(node.whenTrue),
    no: reader.read(node.whenFalse),
  }),
};

const ASSIGNMENT = impureExpression('an assignment', 'compare with `===`; to change a variable, use a `set` step');
const NO_TYPES: [string, string] = ['a type', 'leave it out; to convert a value, write `Number(x)` or `String(x)`'];

const REFUSALS: Partial<Record<SyntaxKindName, [string, string?]>> = {
  ArrowFunction: ['a function here', 'a function is the argument of a method, as in `list.map(x => x.name)`'],
  FunctionExpression: ['`function`', 'write an arrow function, as in `list.map(x => x.name)`'],
  RegularExpressionLiteral: [
    'a regular expression here',
    'write `/…/.test(text)`, or give it to `match`, `replace` or `split`; a path needs quotes',
  ],
  NewExpression: [
    '`new`',
    'for the time write `now()`; for distinct items, `list.filter((x, i) => list.indexOf(x) === i)`',
  ],
  OmittedExpression: ['a list with a gap', 'remove the extra comma'],
  AsExpression: NO_TYPES,
  SatisfiesExpression: NO_TYPES,
  TypeAssertionExpression: NO_TYPES,
  NonNullExpression: ['`!` after a value', 'give a fallback with `??`'],
};

let byKind: Map<ts.SyntaxKind, SyntaxKindName> | undefined;

/** `SyntaxKind[number]` would give aliases such as `FirstLiteralToken`. */
function kindOf(node: ts.Node): SyntaxKindName {
  const names = (): SyntaxKindName[] => Object.keys({ ...CONVERTERS, ...REFUSALS }) as SyntaxKindName[];
  byKind ??= new Map(names().map((name) => [typescript().SyntaxKind[name], name]));
  return byKind.get(node.kind) ?? 'Unknown';
}

export const convert = (node: ts.Node, reader: SyntaxReader): ExprNode =>
  (CONVERTERS[kindOf(node)] ?? outside)(node as never, reader);

function outside(node: ts.Node, reader: SyntaxReader): Expr {
  const [what, help] = REFUSALS[kindOf(node)] ?? [`\`${/^\S{0,30}/.exec(reader.text(node))}\``];
  return reader.refuse(node, impureExpression(what, help));
}

function spread(node: ts.SpreadElement, reader: SyntaxReader): ExprNode {
  return { kind: 'spread', value: reader.read(node.expression) };
}

function property(node: ts.PropertyAccessExpression, reader: SyntaxReader): ExprNode {
  const name = namespacedName(node, reader);
  if (name?.startsWith('scc.')) {
    return (
      builtinNamed(reader.name(node.name)) ?? reader.refuse(node, unknownBuiltin(reader.name(node.name), BUILTIN_NAMES))
    );
  }
  if (name) {
    const value = own(CONSTANTS, name);
    if (value !== undefined) return { kind: 'literal', value };
    const uncalled = impureExpression('a function here', `call it: \`${name}(…)\``);
    return reader.refuse(node, isFunction(name) ? uncalled : functionFault(name));
  }
  const key: Expr = { kind: 'literal', value: reader.name(node.name), at: reader.at(node.name) };
  return { kind: 'member', object: reader.read(node.expression), key, ...chaining(node) };
}

function entry(node: ts.ObjectLiteralElementLike, reader: SyntaxReader): { key?: Expr; value: Expr } {
  if (is<ts.PropertyAssignment>(node, 'PropertyAssignment')) {
    return { key: keyOf(node.name, reader), value: reader.read(node.initializer) };
  }
  if (is<ts.ShorthandPropertyAssignment>(node, 'ShorthandPropertyAssignment')) {
    const value = node.objectAssignmentInitializer ? reader.refuse(node, ASSIGNMENT) : reader.read(node.name);
    return { key: keyOf(node.name, reader), value };
  }
  return { value: reader.read(node) };
}

function keyOf(name: ts.PropertyName, reader: SyntaxReader): Expr {
  if (is<ts.ComputedPropertyName>(name, 'ComputedPropertyName')) return reader.read(name.expression);
  return {
    kind: 'literal',
    value: /^\d/.test(reader.text(name)) ? reader.text(name) : reader.name(name),
    at: reader.at(name),
  };
}

function binary(node: ts.BinaryExpression, reader: SyntaxReader): ExprNode {
  const operator = reader.text(node.operatorToken).replace(/^[=!]=$/, '$&=');
  if (!BINARY.has(operator)) {
    return reader.refuse(node.operatorToken, operator.endsWith('=') ? ASSIGNMENT : impureExpression(`\`${operator}\``));
  }
  // TypeScript refuses this too: `a ?? b && c` does not group as it reads.
  const isMixed = (side: ts.Node): boolean =>
    is<ts.BinaryExpression>(side, 'BinaryExpression') &&
    /^(\?\?(&&|\|\|)|(&&|\|\|)\?\?)$/.test(operator + reader.text(side.operatorToken));
  if (isMixed(node.left) || isMixed(node.right)) {
    const help = 'add parentheses, as in `(a ?? false) && b`';
    return reader.refuse(node.operatorToken, impureExpression('`??` beside `&&` or `||`', help));
  }
  return {
    kind: 'binary',
    operator: operator as BinaryOperator,
    left: reader.read(node.left),
    right: reader.read(node.right),
  };
}
