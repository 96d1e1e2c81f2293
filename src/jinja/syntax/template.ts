import { inTag, mistake } from '../errors.ts';
import { JINJA_LIMITS } from '../limits.ts';
import { ExpressionParser } from './parser.ts';
import { JINJA_TAGS, type TagSyntax } from './settings.ts';
import { readStatement } from './statements.ts';
import { Tokens } from './tokens.ts';
import type { JinjaPart, JinjaStatement } from './tree.ts';

type TagKind = 'value' | 'statement' | 'comment';

interface OpenTag {
  kind: TagKind;
  start: number;
  /** Where its content starts, after any `-` or `+`. */
  inside: number;
}

export function parseTemplate(text: string, syntax: TagSyntax = JINJA_TAGS, start = 0): JinjaPart[] {
  return new TemplateReader(text, syntax, start).partsUntil([]).parts;
}

const literally = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');

/** Finds the tags in a text, and takes care of the white space around them. statements.ts reads what they say. */
export class TemplateReader {
  readonly #openings: RegExp;
  #depth = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: TagSyntax,
    public position: number,
  ) {
    const groups = (['value', 'statement', 'comment'] as const)
      .flatMap((kind) => (syntax[kind] ? [{ kind, opening: syntax[kind][0] }] : []))
      .sort((a, b) => b.opening.length - a.opening.length)
      .map(({ kind, opening }) => `(?<${kind}>${literally(opening)})`);
    this.#openings = new RegExp(`(?:${groups.join('|')})${syntax.statement ? '(?<sign>[-+]?)' : ''}`, 'g');
  }

  /** Reads up to a statement that starts with one of these words, and gives the parser that stands after that word. */
  partsUntil(words: string[]): { parts: JinjaPart[]; word?: string; parser: ExpressionParser } {
    if (++this.#depth > JINJA_LIMITS.nesting)
      mistake(`these statements nest more than ${JINJA_LIMITS.nesting} deep`, 'move the inner ones into a macro');
    const parts: JinjaPart[] = [];
    for (;;) {
      const tag = this.#nextTag(parts);
      const parser = this.#parserAt(tag?.inside ?? this.text.length, tag?.kind ?? 'value');
      if (!tag) return words.length > 0 ? unclosed(words) : { parts, parser };
      const word = inTag({ start: tag.start, length: this.#lengthOf(tag) }, () =>
        this.#read(tag, parser, words, parts),
      );
      if (word) {
        this.#depth--;
        return { parts, word, parser };
      }
    }
  }

  /** Steps over the end of the statement that this parser has read. */
  close({ tokens }: ExpressionParser, kind: TagKind = 'statement', mayTrim = kind !== 'value'): void {
    const [end = '', sign] =
      new RegExp(`^\\s*([-+]?)${this.#closing(kind)}`).exec(this.text.slice(tokens.position)) ??
      tokens.failExpecting('its closing braces');
    this.#passTag(tokens.position + end.length, sign, mayTrim);
  }

  /** Adds what the tag says to `parts`, or gives its word if that is one of `ends`. */
  #read(tag: OpenTag, parser: ExpressionParser, ends: string[], parts: JinjaPart[]): string | undefined {
    const word = tag.kind === 'statement' ? parser.tokens.name() : undefined;
    if (word && ends.includes(word)) return word;
    if (tag.kind === 'comment') this.#comment(tag);
    else if (word === 'raw') this.#raw(parser, parts);
    else {
      const statements = word ? readStatement(word, parser, this) : [this.#output(parser)];
      parts.push(...statements.map((each) => ({ ...each, start: tag.start, length: this.position - tag.start })));
    }
    return undefined;
  }

  #output(parser: ExpressionParser): JinjaStatement {
    const value = parser.whole();
    this.close(parser, 'value');
    return { is: 'output', value };
  }

  #comment({ inside }: OpenTag): void {
    const end = new RegExp(`([-+]?)${this.#closing('comment')}`).exec(this.text.slice(inside));
    if (!end) unclosed([this.syntax.comment?.[1] ?? '']);
    this.#passTag(inside + end.index + end[0].length, end[1]);
  }

  #raw(parser: ExpressionParser, parts: JinjaPart[]): void {
    // Jinja keeps the newline after this one statement, whatever `trim_blocks` says.
    this.close(parser, 'statement', false);
    const opening = literally(this.syntax.statement?.[0] ?? '');
    const ending = new RegExp(`${opening}([-+]?)\\s*endraw\\s*([-+]?)${this.#closing('statement')}`, 'g');
    ending.lastIndex = this.position;
    const end = ending.exec(this.text) ?? unclosed(['endraw']);
    this.#addText(parts, end.index, 'statement', end[1]);
    this.#passTag(ending.lastIndex, end[2]);
  }

  /** Adds the text before the next tag to `parts`. */
  #nextTag(parts: JinjaPart[]): OpenTag | undefined {
    this.#openings.lastIndex = this.position;
    const found = this.#openings.exec(this.text);
    const { statement, comment, sign } = found?.groups ?? {};
    const kind = statement ? 'statement' : comment ? 'comment' : 'value';
    this.#addText(parts, found?.index ?? this.text.length, kind, sign);
    return found ? { kind, start: found.index, inside: found.index + found[0].length } : undefined;
  }

  /** The text up to a tag of this kind, whose `-` takes all white space before it, and whose `+` none. */
  #addText(parts: JinjaPart[], end: number, kind: TagKind, sign = ''): void {
    const start = this.position;
    let text = this.text.slice(start, end);
    if (sign === '-') text = text.trimEnd();
    else if (!sign && kind !== 'value' && this.syntax.stripsBlocks) {
      const lineStart = end === 0 ? 0 : this.text.lastIndexOf('\n', end - 1) + 1;
      if (lineStart >= start && !this.text.slice(lineStart, end).trim()) text = text.slice(0, lineStart - start);
    }
    if (text) parts.push({ is: 'text', text, start, length: text.length });
  }

  /** Goes on after a tag that ends here. */
  #passTag(end: number, sign = '', mayTrim = true): void {
    const rest = this.text.slice(end);
    const trimsNewline = mayTrim && !sign && this.syntax.trimsBlocks && rest.startsWith('\n');
    this.position = end + (sign === '-' ? rest.length - rest.trimStart().length : Number(Boolean(trimsNewline)));
  }

  #closing(kind: TagKind): string {
    return literally(this.syntax[kind]?.[1] ?? '');
  }

  #parserAt(position: number, kind: TagKind): ExpressionParser {
    return new ExpressionParser(new Tokens(this.text, position, new RegExp(`^[-+]?${this.#closing(kind)}`)), 'jinja');
  }

  /** How much to underline: the tag, as far as its first line goes. */
  #lengthOf({ kind, start }: OpenTag): number {
    return new RegExp(`^.*?(?:${this.#closing(kind)}|$)`, 'm').exec(this.text.slice(start))?.[0].length ?? 2;
  }
}

function unclosed(words: string[]): never {
  return mistake(
    `this tag has no \`${words.at(-1)}\``,
    'close it; text that only looks like a tag goes in {% raw %}…{% endraw %}',
  );
}
