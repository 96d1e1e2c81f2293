import { mistake } from '../errors.ts';
import { JINJA_LIMITS } from '../limits.ts';

interface JinjaToken {
  is: 'name' | 'number' | 'string' | 'mark' | 'end';
  text: string;
  /** A string's letters before its quote. */
  prefix?: string;
}

const TOKEN = new RegExp(
  [
    /(?<prefix>[rRfFuU]{0,2})(?<quote>"""|'''|"|')(?<string>(?:\\.|[^\\])*?)\k<quote>/,
    // Digits after a dot are an index, so `item.0.enabled` has no number `0.e`.
    /(?<number>(?<=\.)\d+|0[xob][\da-f_]+|(?:\d[\d_]*(?:\.(?![a-df-z_])[\d_]*)?|(?<![\w)\]])\.\d+)(?:e[+-]?\d+)?)/,
    /(?<name>@?[\p{L}_][\p{L}\d_]*)/u,
    /(?<mark>\*\*|\/\/|[<>=!]=|<<|>>|[-+*/%~|&^<>=.,:()[\]{}])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'isuy',
);

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', '\n': '' };

export const unescaped = (text: string): string =>
  text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[0-7]{1,3}|.)/gs, (written, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCodePoint(Number.parseInt(code, 8));
    if (code.length > 1) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    return ESCAPES[code] ?? (`\\'"`.includes(code) ? code : written);
  });

/** Reads tokens as they are asked for, since only the parser knows where an expression in a template ends. */
export class Tokens {
  constructor(
    readonly source: string,
    public position = 0,
    /** Outside brackets, these marks end the expression. */
    private readonly closing?: RegExp,
  ) {}

  #depth = 0;
  /** The parser looks at one token many times before it takes it. */
  #ahead?: { from: number; token: JinjaToken; end: number };

  peek(): JinjaToken {
    return this.#lookAhead().token;
  }

  next(): JinjaToken {
    const { token, end } = this.#lookAhead();
    this.position = end;
    if (token.is === 'mark') this.#depth += Number('([{'.includes(token.text)) - Number(')]}'.includes(token.text));
    if (this.#depth > JINJA_LIMITS.nesting)
      mistake(`this expression nests more than ${JINJA_LIMITS.nesting} deep`, 'split it into several');
    return token;
  }

  sees(...texts: string[]): boolean {
    const { is, text } = this.peek();
    return (is === 'name' || is === 'mark') && texts.includes(text);
  }

  take(...texts: string[]): string | undefined {
    return this.sees(...texts) ? this.next().text : undefined;
  }

  expect(text: string): void {
    if (!this.take(text)) this.failExpecting(`\`${text}\``);
  }

  name(): string {
    return this.peek().is === 'name' ? this.next().text : this.failExpecting('a name');
  }

  /** `a, b` or `(a, b)` */
  names(): string[] {
    const isBracketed = this.take('(');
    const names = [this.name()];
    while (this.take(',')) names.push(this.name());
    if (isBracketed) this.expect(')');
    return names;
  }

  failExpecting(wanted: string): never {
    const { is, text } = this.peek();
    const found = is === 'end' ? 'it ends' : is === 'string' ? 'it has quoted text' : `it has \`${text}\``;
    return mistake(`this expression needs ${wanted} where ${found}`, 'look at its quotes, brackets and operators');
  }

  #lookAhead(): { token: JinjaToken; end: number } {
    if (this.#ahead?.from !== this.position) this.#ahead = { from: this.position, ...this.#read() };
    return this.#ahead;
  }

  #read(): { token: JinjaToken; end: number } {
    const start = this.position + (/^\s*/.exec(this.source.slice(this.position))?.[0].length ?? 0);
    const isClosed = this.#depth === 0 && this.closing?.test(this.source.slice(start));
    if (isClosed || start === this.source.length) return { token: { is: 'end', text: '' }, end: start };
    TOKEN.lastIndex = start;
    const groups = TOKEN.exec(this.source)?.groups;
    const is = (['string', 'number', 'name', 'mark'] as const).find((kind) => groups?.[kind] !== undefined);
    if (!groups || !is)
      mistake(`this expression has a stray ${this.source[start]}`, 'look at its quotes, brackets and operators');
    return { token: { is, text: groups[is] ?? '', prefix: groups.prefix?.toLowerCase() }, end: TOKEN.lastIndex };
  }
}
