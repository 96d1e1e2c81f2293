import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { within } from '../kit/faults.ts';
import { type TextOrValue, textOf } from '../python/render.ts';
import { choice, dataCode, infix, literal, type PythonValue } from '../python/values/code.ts';
import type { NameReader, NameUse } from './names.ts';
import { partOf } from './paths.ts';
import { inText, isData } from './printing.ts';
import { noteEditionMatters } from './sequence.ts';

export const DOLLAR_NAME = /^\$[A-Za-z_][\w.-]*$/;
const HOLE = /\{\{\s*([^{}]*?)\s*\}\}/g;

/** Text with `{{name}}` in it. */
export function piecesIn(
  reader: NameReader,
  text: string,
  node: ScalarNode,
  offset = 0,
  use: NameUse = {},
): TextOrValue[] {
  let position = 0;
  const plainUpTo = (end: number): TextOrValue => ({
    text: text.slice(position, end),
    start: offset + position,
    length: end - position,
  });
  const pieces = [...text.matchAll(HOLE)].flatMap(({ 0: whole, 1: path = '', index }): TextOrValue[] => {
    const stretch = { start: offset + index, length: whole.length };
    const before = plainUpTo(index);
    position = index + whole.length;
    return [before, { ...stretch, value: within(node, () => reader.path(path, { ...use, isPrinted: true }), stretch) }];
  });
  return [...pieces, plainUpTo(text.length)].filter(({ length }) => length > 0);
}

/** The pieces of a longer text. */
export function asText(reader: NameReader, pieces: TextOrValue[], node: ScalarNode): TextOrValue[] {
  return pieces.map((piece) => {
    if ('text' in piece) return piece;
    if (isData(piece.value)) noteEditionMatters(reader.frame, node, 'puts a list or a dict into text as JSON');
    return reader.frame.workflow.edition.isSecond ? { ...piece, value: inText(piece.value) } : piece;
  });
}

/** A template that is `$name` or `{{name}}` and no more keeps the value's type. */
export function rendered(reader: NameReader, text: string, node: ScalarNode, use: NameUse = {}): PythonValue {
  if (DOLLAR_NAME.test(text)) return within(node, () => dollarName(reader, text, node, use));
  const pieces = piecesIn(reader, text, node, 0, use);
  const [only] = pieces;
  return pieces.length === 1 && only && 'value' in only ? only.value : textOf(asText(reader, pieces, node));
}

/** Data in which every string is such a template. */
export function structure(reader: NameReader, node: Node, use: NameUse = {}): PythonValue {
  return dataCode(node, (each) => rendered(reader, each.text, each, use));
}

/** In a file that may be for the first Dyngle, `$HOME` can also be meant as it is written. */
export function dollarName(reader: NameReader, written: string, { span }: Node, use: NameUse = {}): PythonValue {
  const [path, { workflow, sequence }] = [written.slice(1), reader.frame];
  if (workflow.edition.isCertain || reader.knows(path.replace(/\..*/, '')))
    return reader.path(path, { ...use, isPrinted: true });
  const problem = `nothing declares \`${path}\`, so \`${written}\` stays as it is unless that input is given`;
  sequence.warnings.push({ message: differs(problem, 'name it under `accepts`, or add --from dyngle-2'), at: span });
  const [name = '', ...keys] = path.split('.');
  const given = reader.outside(name, { isGuarded: true, isPrinted: keys.length === 0 });
  const value = given.bare ?? given;
  return choice(infix(value, '===', null), literal(written), partOf(value, keys));
}
