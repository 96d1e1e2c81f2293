import type { Span } from '../../../program/index.ts';
import { escapeHoles } from '../../lower/templates/tokens.ts';
import { makeScalar } from '../../read/build.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';

/** A part of one of their texts. */
export interface Stretch {
  start: number;
  length: number;
}

interface Segment extends Stretch {
  text: string;
  /** Literal text is escaped; the rest is already in our template language. */
  isLiteral: boolean;
}

/** Builds one of our templates from one of theirs, so that a diagnostic in it points at what they wrote. */
export class TemplateBuilder {
  readonly #segments: Segment[] = [];

  constructor(private readonly source: ScalarNode) {}

  /** Text that must come out as it is, from this offset of the source. */
  literal(text: string, start: number): this {
    const last = this.#segments.at(-1);
    if (last?.isLiteral) last.text += text;
    else if (text) this.#segments.push({ text, isLiteral: true, start, length: text.length });
    return this;
  }

  /** `{name}`, `${{ … }}` or a bare expression, standing for this stretch of the source. */
  code(text: string, start: number, length: number): this {
    this.#segments.push({ text, isLiteral: false, start, length });
    return this;
  }

  node(): ScalarNode {
    const segments = this.#segments.map((segment, index, all) => ({
      ...segment,
      text: written(segment, all[index + 1], all[index - 1]),
    }));
    const text = segments.map((segment) => segment.text).join('');
    const locate = (offset: number, length: number): Span => {
      let rest = offset;
      for (const segment of segments) {
        if (rest >= segment.text.length) rest -= segment.text.length;
        else if (!segment.isLiteral) return spanWithin(this.source, segment.start, segment.length);
        else return spanWithin(this.source, Math.min(segment.start + rest, this.source.text.length - 1), length);
      }
      return this.source.span;
    };
    return { ...makeScalar(text, this.source.span), locate };
  }
}

/** A `{name}` right after `$`, or inside braces, would be read as something else; an expression is not. */
function written(segment: Segment, next: Segment | undefined, previous: Segment | undefined): string {
  const { text } = segment;
  if (segment.isLiteral)
    return next && text.endsWith('\\') ? `${escapeHoles(text.slice(0, -1))}\${{ "\\\\" }}` : escapeHoles(text);
  const name = /^\{([\w-]+)\}$/.exec(text)?.[1];
  const isAmbiguous = previous?.isLiteral && /[${]$/.test(previous.text);
  return name && isAmbiguous ? `\${{ ${name.replaceAll('-', '_')} }}` : text;
}

/** Their plain text, which has no placeholders, as one of our templates. */
export const literalText = (node: ScalarNode): ScalarNode =>
  typeof node.value === 'string' ? new TemplateBuilder(node).literal(node.text, 0).node() : node;

/** Our own source, standing for the whole of one of their values. */
export const standingFor = (node: ScalarNode, source: string): ScalarNode =>
  new TemplateBuilder(node).code(source, 0, node.text.length).node();

/** Their text, in which each match of a global pattern becomes what `code` gives. */
export function substitute(
  node: ScalarNode,
  pattern: RegExp,
  code: (match: RegExpExecArray, index: number) => string,
): ScalarNode {
  if (typeof node.value !== 'string') return node;
  const builder = new TemplateBuilder(node);
  let position = 0;
  for (const [index, match] of [...node.text.matchAll(pattern)].entries()) {
    builder
      .literal(node.text.slice(position, match.index), position)
      .code(code(match, index), match.index, match[0].length);
    position = match.index + match[0].length;
  }
  return builder.literal(node.text.slice(position), position).node();
}

/** Text as it is written inside a template string of one of our expressions. */
export const inBackticks = (text: string): string =>
  JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|`|\$(?=\{|$)/g, (mark) => (mark === '\\"' ? '"' : mark.length > 1 ? mark : `\\${mark}`));
