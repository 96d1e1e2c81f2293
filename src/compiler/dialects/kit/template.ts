import { makeScalar } from '../../../files/documents/build.ts';
import { type Placeholder, type ScalarNode, spanWithin, type TemplatePart } from '../../../files/documents/node.ts';
import type { Expr, Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { cutBeforeHoles, printPlaceholder } from '../../expressions/placeholders.ts';
import { literal, variable } from './expr.ts';
import { blaming } from './faults.ts';
import { finish } from './finish.ts';

/** What goes between the literal texts of a template. */
export type TemplateHole = Expr | Placeholder;

/** `{name}` or `{raw:name}`. Unlike an expression, it is always text, and a defined variable is spliced in its place. */
export const placeholder = (name: string, ...modifiers: string[]): Placeholder => ({
  is: 'hole',
  modifiers,
  subject: name,
});

/** A part of a template as it is written, and where each stretch of that comes from. */
interface Segment {
  part: { is: 'text' } | { is: 'expression'; value?: Expr } | Placeholder;
  written: string;
  locate(offset: number, length: number): Span;
}

const textSegment = (written: string, locate: Segment['locate']): Segment => ({
  part: { is: 'text' },
  written,
  locate,
});

function holeSegment(hole: TemplateHole, locate: () => Span): Segment {
  if ('is' in hole) return { part: hole, written: printPlaceholder(hole), locate };
  const { value, written } = blaming(locate, () => finish(hole));
  return { part: { is: 'expression', value }, written, locate };
}

/** A node that this file did not make is literal text. */
function segmentsOf(node: ScalarNode): Segment[] {
  return (node.parts ?? [{ is: 'text', start: 0, end: node.text.length }]).map(({ start, end, ...part }) => ({
    part,
    written: node.text.slice(start, end),
    locate: (offset, length) => spanWithin(node, start + offset, length),
  }));
}

/** Finds a place in the text of segments that follow each other. */
const locating =
  (segments: Segment[], otherwise: Span): Segment['locate'] =>
  (offset, length) => {
    let rest = offset;
    for (const { written, locate } of segments) {
      if (rest < written.length) return locate(rest, length);
      rest -= written.length;
    }
    return otherwise;
  };

function withTextsJoined(segments: Segment[], at: Span): Segment[] {
  const runs: Segment[][] = [];
  for (const segment of segments.filter(({ written }) => written !== '')) {
    const last = runs.at(-1);
    if (segment.part.is === 'text' && last?.[0]?.part.is === 'text') last.push(segment);
    else runs.push([segment]);
  }
  return runs.flatMap((run) =>
    run.length > 1 ? textSegment(run.map(({ written }) => written).join(''), locating(run, at)) : run,
  );
}

/** Changes what could not be written in a file: a `\` before a hole, and a `{name}` right after `$` or `{`. */
function writable(segment: Segment, index: number, all: Segment[]): Segment[] {
  const { part, written, locate } = segment;
  if (part.is === 'text') {
    if (!written.endsWith('\\') || index === all.length - 1) return [segment];
    const last = holeSegment(literal('\\'), () => locate(written.length - 1, 1));
    return [textSegment(written.slice(0, -1), locate), last];
  }
  const name = /^\{([\w-]+)\}$/.exec(written)?.[1];
  const isAmbiguous = all[index - 1]?.part.is === 'text' && /[${]$/.test(all[index - 1]?.written ?? '');
  return [name && isAmbiguous ? holeSegment(variable(canonicalName(name)), () => locate(0, written.length)) : segment];
}

function assemble(given: Segment[], at: Span): ScalarNode {
  const parts: TemplatePart[] = [];
  const printed: Segment[] = [];
  let text = '';
  for (const { part, written, locate } of withTextsJoined(given, at).flatMap(writable)) {
    let done = 0;
    for (const [index, piece] of (part.is === 'text' ? cutBeforeHoles(written) : [written]).entries()) {
      const offset = done;
      if (index > 0) {
        printed.push(textSegment('\\', (_, length) => locate(offset, length)));
        text += '\\';
      }
      if (piece) parts.push({ ...part, start: text.length, end: text.length + piece.length });
      printed.push({ part, written: piece, locate: (from, length) => locate(offset + from, length) });
      text += piece;
      done += piece.length;
    }
  }
  return { ...makeScalar(text, at), parts, locate: locating(printed, at) };
}

/** Builds one of our templates from one of the tool's, so that a diagnostic in it points at what its author wrote. */
export class TemplateBuilder {
  readonly #segments: Segment[] = [];

  constructor(private readonly source: ScalarNode) {}

  /** Text that must come out as it is, from this offset of the source. */
  literal(text: string, start: number): this {
    const { source } = this;
    const locate: Segment['locate'] = (offset, length) =>
      spanWithin(source, Math.min(start + offset, source.text.length - 1), length);
    this.#segments.push(textSegment(text, locate));
    return this;
  }

  /** A value that stands for this stretch of the source. */
  hole(hole: TemplateHole, start: number, length: number): this {
    this.#segments.push(holeSegment(hole, () => spanWithin(this.source, start, length)));
    return this;
  }

  node(): ScalarNode {
    return assemble(this.#segments, this.source.span);
  }
}

/** A template of literal texts, holes and other templates. A lone expression keeps its type. */
export function templateAt(at: Span, ...parts: (string | TemplateHole | ScalarNode)[]): ScalarNode {
  const segments = parts.flatMap((part) => {
    if (typeof part === 'string') return textSegment(part, () => at);
    return 'span' in part ? segmentsOf(part) : holeSegment(part, () => at);
  });
  return assemble(segments, at);
}

/** For `when`, `until`, `for_each` and `assert`, which need no `${{ }}`. A failed `assert` shows the comment. */
export function conditionAt(at: Span, expr: Expr, comment?: string): ScalarNode {
  const { value, written } = blaming(
    () => at,
    () => finish(expr, { mayBeBare: true, comment }),
  );
  return assemble([{ part: { is: 'expression', value }, written, locate: () => at }], at);
}

/** The tool's plain text, which has no placeholders, as one of our templates. */
export const literalText = (node: ScalarNode): ScalarNode =>
  typeof node.value === 'string' ? new TemplateBuilder(node).literal(node.text, 0).node() : node;

/** A hole that stands for the whole of one of the tool's values. */
export const standingFor = (node: ScalarNode, hole: TemplateHole): ScalarNode =>
  new TemplateBuilder(node).hole(hole, 0, node.text.length).node();

/** The same, where no `${{ }}` is needed. */
export const conditionFor = (node: ScalarNode, expr: Expr): ScalarNode => ({
  ...conditionAt(spanWithin(node, 0, node.text.length), expr),
  span: node.span,
});

/** The tool's text, in which each match of a global pattern becomes a hole. */
export function substitute(
  node: ScalarNode,
  pattern: RegExp,
  holeFor: (match: RegExpExecArray, index: number) => TemplateHole,
): ScalarNode {
  if (typeof node.value !== 'string') return node;
  const builder = new TemplateBuilder(node);
  let position = 0;
  for (const [index, match] of [...node.text.matchAll(pattern)].entries()) {
    builder.literal(node.text.slice(position, match.index), position);
    builder.hole(holeFor(match, index), match.index, match[0].length);
    position = match.index + match[0].length;
  }
  return builder.literal(node.text.slice(position), position).node();
}
