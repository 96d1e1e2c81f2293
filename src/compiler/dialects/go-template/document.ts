import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { call } from '../kit/expr.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { conditionAt, placeholder, TemplateBuilder, type TemplateHole, templateAt } from '../kit/template.ts';
import { type RenderedPiece, render, textOf } from './render.ts';
import { type GoTemplateScope, orRefuse } from './scope.ts';
import { listOf, orNull, tableOf } from './values/combine.ts';
import { printable } from './values/convert.ts';
import type { GoShape } from './values/shape.ts';
import { constant, type GoValue, isWrittenInteger, MISSING } from './values/value.ts';

/** A node that gives this value with its type. */
export const valueNode = (value: GoValue, at: Span): ScalarNode => templateAt(at, orNull(value).expr);

/** For `when`, `until`, `for_each` and `assert`. */
export const conditionNode = (value: GoValue, at: Span): ScalarNode =>
  typeof value.constant === 'boolean' ? makeScalar(value.constant, at) : conditionAt(at, value.expr);

/** A variable is a placeholder, so that the text of a defined one is spliced in. */
export function holeFor(value: GoValue, modifier?: 'words' | 'optional'): TemplateHole {
  const { expr } = value;
  if (expr.kind === 'variable') return placeholder(expr.name, ...(modifier ? [modifier] : []));
  return modifier ? call(modifier, expr) : orNull(value).expr;
}

function write(builder: TemplateBuilder, value: GoValue, start: number, length: number): void {
  for (const part of value.parts ?? [printable(value)])
    if (typeof part.constant === 'string') builder.literal(part.constant, start);
    else builder.hole(holeFor(part), start, length);
}

/** A template of ours that gives this value as text. */
export function textNode(value: GoValue, at: Span): ScalarNode {
  const builder = new TemplateBuilder(makeScalar(' ', at));
  write(builder, value, 0, 1);
  return builder.node();
}

export const valueOfPiece = (piece: RenderedPiece): GoValue => ('value' in piece ? piece.value : textOf([piece]));

function templateOf(node: ScalarNode, pieces: RenderedPiece[]): ScalarNode {
  const builder = new TemplateBuilder(node);
  for (const piece of pieces) write(builder, valueOfPiece(piece), piece.start, 'length' in piece ? piece.length : 0);
  return builder.node();
}

/** A Go template as one of ours, for a place that takes text. */
export const textIn = (node: ScalarNode, scope: GoTemplateScope): ScalarNode | undefined =>
  typeof node.value === 'string' ? orRefuse(scope, node.span, () => templateOf(node, render(node, scope))) : node;

/** The tool's data, whose strings are templates. One that is a single action keeps the type of its value. */
export function valueIn(node: Node, scope: GoTemplateScope): GoValue {
  if (node.kind === 'list') return listOf(node.items.map((item) => valueIn(item, scope)));
  if (node.kind === 'table')
    return tableOf(new Map(entriesOf(node).map(({ key, node }) => [key, valueIn(node, scope)])));
  if (typeof node.value !== 'string') return { ...constant(node.value, node.text), draft: node };
  const translated = orRefuse(scope, node.span, () => {
    const pieces = render(node, scope);
    const [only, other] = pieces.filter((piece) => !('text' in piece) || piece.text !== '\n');
    const value = only && !other && 'value' in only ? (only.data ?? only.value) : undefined;
    if (value && (pieces.length === 1 || value.kind !== 'text')) return value;
    return { ...textOf(pieces), draft: templateOf(node, pieces) };
  });
  return translated ?? MISSING;
}

/** For a place that takes a value of any type. */
export function draftOf(value: GoValue, at: Span): Draft {
  if (value.entries) return new Map([...value.entries].map(([key, entry]) => [key, draftOf(entry, at)]));
  if (value.items) return value.items.map((item) => draftOf(item, at));
  if (value.draft) return value.draft;
  if (value.kind === 'text' && !value.maybe) return textNode(value, at);
  return value.constant === undefined ? valueNode(value, at) : makeScalar(value.constant, at);
}

const TYPES = { text: undefined, boolean: 'boolean', table: 'object', list: 'any', any: 'any', number: 'number' };

/** The declaration of an input that takes values like these. */
export function inputType(shape: GoShape, samples: GoValue[] = []): DraftTable {
  const isWhole = samples.length > 0 && samples.every(isWrittenInteger);
  if (shape.kind === 'number' && isWhole) return { type: 'integer' };
  const { item } = shape;
  if (shape.kind !== 'list') return { type: TYPES[shape.kind] };
  return { type: 'list', items: item && !item.maybe ? TYPES[item.kind] : { type: 'any', optional: true } };
}
