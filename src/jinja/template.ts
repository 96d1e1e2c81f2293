import { inTag, mistake, type TextRange, unsupported } from './errors.ts';
import { ExpressionParser } from './parser.ts';
import { Tokens } from './tokens.ts';
import type { JinjaTree } from './tree.ts';

export type JinjaPart = TextRange &
  (
    | { is: 'text'; text: string }
    | { is: 'output'; value: JinjaTree }
    | { is: 'set'; name: string; value: JinjaTree }
    | { is: 'if'; test: JinjaTree; body: JinjaPart[]; otherwise: JinjaPart[] }
    | { is: 'for'; names: string[]; over: JinjaTree; test?: JinjaTree; body: JinjaPart[]; otherwise: JinjaPart[] }
  );

/** What opens a tag: all of Jinja's, or only sflow's `${{`. */
const JINJA_TAGS = /\{[{%#]/g;
export const DOLLAR_TAGS = /\$\{\{/g;

export function parseTemplate(text: string, opening = JINJA_TAGS): JinjaPart[] {
  return new TemplateReader(text, opening).partsUntil([]).parts;
}

class TemplateReader {
  #position = 0;

  constructor(
    private readonly text: string,
    private readonly opening: RegExp,
  ) {}

  /** Reads up to one of these tags, and gives the parser that stands after its word. */
  partsUntil(words: string[]): { parts: JinjaPart[]; word?: string; parser: ExpressionParser } {
    const { text } = this;
    const parts: JinjaPart[] = [];
    for (;;) {
      this.opening.lastIndex = this.#position;
      const found = this.opening.exec(text);
      const start = found?.index ?? text.length;
      const inside = start + (found?.[0].length ?? 0);
      const trims = text[inside] === '-' && this.opening === JINJA_TAGS;
      const plain = text.slice(this.#position, start);
      if (plain) parts.push(textPart(trims ? plain.trimEnd() : plain, this.#position));
      const parser = new ExpressionParser(new Tokens(text, inside + Number(trims), /^-?[%}]\}/), 'jinja');
      if (!found) return words.length > 0 ? unclosed(words) : { parts, parser };
      const read = (): string | undefined => {
        const word = found[0] === '{%' ? parser.tokens.name() : found[0];
        if (words.includes(word)) return word;
        parts.push(...this.#tag(word, parser, start));
        return undefined;
      };
      const length = /.*?(?:[%}#]\}|$)/m.exec(text.slice(start))?.[0].length ?? 2;
      const word = inTag({ start, length }, read);
      if (word) return { parts, word, parser };
    }
  }

  #tag(word: string, parser: ExpressionParser, start: number): JinjaPart[] {
    const { tokens } = parser;
    const placed = <Fields>(fields: Fields): (Fields & TextRange)[] => [
      { ...fields, start, length: this.#position - start },
    ];
    if (word === 'if') return placed(this.#condition(parser));
    if (word === 'for') return placed(this.#loop(parser));
    if (word === '{#' || word === 'raw') return this.#verbatim(word, parser);
    if (word.endsWith('{{')) return placed({ is: 'output', value: this.#closed(parser, parser.whole()) } as const);
    if (/^(end\w+|elif|else)$/.test(word))
      mistake(`this \`${word}\` has no tag to belong to`, 'pair each tag with its end');
    if (word !== 'set') unsupported(`\`{% ${word} %}\``, 'write it out, with `if`, `for` and `set`');
    const name = tokens.name();
    if (!tokens.take('='))
      unsupported('`{% set %}` of anything but one name to a value', 'write `{% set name = value %}`');
    return placed({ is: 'set', name, value: this.#closed(parser, parser.whole()) } as const);
  }

  /** Steps over the end of the tag. */
  #closed<T>({ tokens }: ExpressionParser, read: T): T {
    const [end] =
      /^\s*(?:-[%}]\}\s*|[%}]\})/.exec(this.text.slice(tokens.position)) ?? tokens.failExpecting('its closing braces');
    this.#position = tokens.position + end.length;
    return read;
  }

  #condition(opening: ExpressionParser): Omit<JinjaPart & { is: 'if' }, keyof TextRange> {
    const test = this.#closed(opening, opening.whole());
    const { parts: body, word, parser } = this.partsUntil(['elif', 'else', 'endif']);
    const start = this.#position;
    const otherwise =
      word === 'elif' ? [{ ...this.#condition(parser), start, length: 1 }] : this.#rest(word, parser, 'endif');
    return { is: 'if', test, body, otherwise };
  }

  #loop(opening: ExpressionParser): Omit<JinjaPart & { is: 'for' }, keyof TextRange> {
    const names = opening.tokens.names();
    opening.tokens.expect('in');
    const over = opening.disjunction();
    const test = this.#closed(opening, opening.tokens.take('if') ? opening.expression() : undefined);
    const { parts: body, word, parser } = this.partsUntil(['else', 'endfor']);
    return { is: 'for', names, over, test, body, otherwise: this.#rest(word, parser, 'endfor') };
  }

  /** What follows `else`, if that is the word. */
  #rest(word: string | undefined, parser: ExpressionParser, end: string): JinjaPart[] {
    this.#closed(parser, word);
    if (word === end) return [];
    const rest = this.partsUntil([end]);
    return this.#closed(rest.parser, rest.parts);
  }

  #verbatim(word: string, parser: ExpressionParser): JinjaPart[] {
    this.#position = parser.tokens.position;
    if (word === 'raw') this.#closed(parser, word);
    const start = this.#position;
    const pattern = word === 'raw' ? /(?:\s*\{%-|\{%)\s*endraw\s*(?:-%\}\s*|%\})/ : /-#\}\s*|#\}/;
    const end = pattern.exec(this.text.slice(start)) ?? unclosed([word === 'raw' ? 'endraw' : '#}']);
    this.#position = start + end.index + end[0].length;
    return word === 'raw' ? [textPart(this.text.slice(start, start + end.index), start)] : [];
  }
}

const textPart = (text: string, start: number): JinjaPart => ({ is: 'text', text, start, length: text.length });

function unclosed(words: string[]): never {
  return mistake(
    `this tag has no \`${words.at(-1)}\``,
    'close it; text that only looks like a tag goes in {% raw %}…{% endraw %}',
  );
}
