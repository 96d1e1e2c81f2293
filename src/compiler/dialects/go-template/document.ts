import type { Span } from '../../../program/index.ts';
import { makeScalar } from '../../read/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../read/node.ts';
import { isIdentifier } from '../kit/names.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { TemplateBuilder } from '../kit/template.ts';
import { type Piece, render, textOf } from './render.ts';
import { orRefuse, type Scope } from './scope.ts';
import { type Code, constant, listOf, MISSING, orNull, type Shape, tableOf } from './values/code.ts';
import { printable } from './values/convert.ts';

export const expression = (code: Code): string => `\${{ ${orNull(code).js} }}`;

const isName = (code: Code): boolean => isIdentifier(code.js) && code.constant === undefined;

export const holeFor = (code: Code, modifier?: string): string => {
  if (isName(code)) return `{${modifier ? `${modifier}:` : ''}${code.js}}`;
  return modifier ? `\${{ ${modifier}(${code.js}) }}` : expression(code);
};

function write(builder: TemplateBuilder, value: Code, start: number, length: number): void {
  for (const part of value.parts ?? [printable(value)])
    if (typeof part.constant === 'string') builder.literal(part.constant, start);
    else builder.code(holeFor(part), start, length);
}

/** A template of ours that gives this value as text. */
export function textNode(value: Code, at: Span): ScalarNode {
  const builder = new TemplateBuilder(makeScalar(' ', at));
  write(builder, value, 0, 1);
  return builder.node();
}

export const valueOfPiece = (piece: Piece): Code => ('code' in piece ? piece.code : textOf([piece]));

function templateOf(node: ScalarNode, pieces: Piece[]): ScalarNode {
  const builder = new TemplateBuilder(node);
  for (const piece of pieces) write(builder, valueOfPiece(piece), piece.start, 'length' in piece ? piece.length : 0);
  return builder.node();
}

/** Their template as ours, for a place that takes text. */
export const textIn = (node: ScalarNode, scope: Scope): ScalarNode | undefined =>
  typeof node.value === 'string' ? orRefuse(scope, node.span, () => templateOf(node, render(node, scope))) : node;

/** Their data, whose strings are templates. One that is a single action keeps the type of its value. */
export function valueIn(node: Node, scope: Scope): Code {
  if (node.kind === 'list') return listOf(node.items.map((item) => valueIn(item, scope)));
  if (node.kind === 'table')
    return tableOf(new Map(entriesOf(node).map(({ key, node }) => [key, valueIn(node, scope)])));
  if (typeof node.value !== 'string') return { ...constant(node.value, node.text), draft: node };
  const translated = orRefuse(scope, node.span, () => {
    const pieces = render(node, scope);
    const [only, other] = pieces.filter((piece) => !('text' in piece) || piece.text !== '\n');
    if (only && !other && 'code' in only && (pieces.length === 1 || only.code.kind !== 'text')) return only.code;
    return { ...textOf(pieces), draft: templateOf(node, pieces) };
  });
  return translated ?? MISSING;
}

/** For a place that takes a value of any type. */
export function draftOf(code: Code, at: Span): Draft {
  if (code.entries) return new Map([...code.entries].map(([key, value]) => [key, draftOf(value, at)]));
  if (code.items) return code.items.map((item) => draftOf(item, at));
  if (code.draft) return code.draft;
  if (code.kind === 'text' && !code.maybe) return textNode(code, at);
  return makeScalar(code.constant === undefined ? expression(code) : code.constant, at);
}

/** For `when`, `until`, `for_each` and `assert`. */
export const bareExpression = (code: Code, at: Span): ScalarNode =>
  makeScalar(
    typeof code.constant === 'boolean' ? code.constant : /\$\{\{|^\{/.test(code.js) ? expression(code) : code.js,
    at,
  );

const TYPES = { text: undefined, boolean: 'boolean', table: 'object', list: 'any', any: 'any', number: 'number' };

/** The declaration of an input that takes values like these. */
export function inputType(shape: Shape, samples: Code[] = []): DraftTable {
  const isWhole = samples.length > 0 && samples.every((sample) => /^-?\d+$/.test(sample.js));
  if (shape.kind === 'number' && isWhole) return { type: 'integer' };
  const { item } = shape;
  if (shape.kind !== 'list') return { type: TYPES[shape.kind] };
  return { type: 'list', items: item && !item.maybe ? TYPES[item.kind] : { type: 'any', optional: true } };
}
