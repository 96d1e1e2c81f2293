import { builders } from '../../../program/builders.ts';
import type { Program } from '../../../program/index.ts';
import type { StoredProgram } from '../../../program/procedures.ts';
import { UsageError } from '../../../values/errors.ts';
import { expandUntrusted } from '../procedures/expand-untrusted.ts';

const OPENING = /^const program = \(\{[\w\s,]*\}\) => \(/;
/** Space and comments, then a string, a number, a name or a sign. */
const TOKEN = /(?:[ \n]|\/\/.*\n)*("(?:[^"\\\n]|\\.)*"|-?\d[\d.]*(?:e[+-]?\d+)?|-?\w+|[^ \n])/y;
const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', Number.NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
]);

/** Reads what `emitModule` prints, and refuses all else. Nothing in the text is ever run. */
export function parseModule(text: string): Program {
  const reader = new ModuleReader(text, OPENING.exec(text)?.[0].length ?? 0);
  const program = reader.value();
  for (const token of [')', ';', '']) reader.expect(token);
  return expandUntrusted(program as StoredProgram);
}

class ModuleReader {
  #token = '';
  #start = 0;

  constructor(
    readonly text: string,
    private end: number,
  ) {
    this.#take();
  }

  value(): unknown {
    const start = this.#start;
    const token = this.#take();
    if (token === '[') return this.#series(']', ',', () => this.value());
    if (token === '{') return Object.fromEntries(this.#series('}', ',', () => this.#field()));
    if (token === '(') return this.#series(')', '+', () => this.#string(this.#take())).join('');
    if (/^-?\d/.test(token) && !/^-?0\d/.test(token)) return Number(token);
    if (WORDS.has(token)) return WORDS.get(token);
    if (!Object.hasOwn(builders, token)) return this.#string(token, start);
    this.expect('(');
    const build = builders[token as keyof typeof builders] as (...args: unknown[]) => unknown;
    return build(...this.#series(')', ',', () => this.value()));
  }

  expect(token: string): void {
    if (this.#token !== token) this.#refuse(this.#start);
    this.#take();
  }

  #field(): [string, unknown] {
    const token = this.#take();
    const key = /^\w+$/.test(token) ? token : this.#string(token === '[' ? this.#take() : token);
    if (token === '[') this.expect(']');
    else if (key === '__proto__') this.#refuse(this.#start);
    this.expect(':');
    return [key, this.value()];
  }

  #series<Item>(close: string, separator: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (this.#token !== close) {
      if (items.length > 0) this.expect(separator);
      items.push(item());
    }
    this.#take();
    return items;
  }

  #string(token: string, at = this.#start): string {
    return /^"./.test(token) ? JSON.parse(token) : this.#refuse(at);
  }

  #take(): string {
    const taken = this.#token;
    TOKEN.lastIndex = this.end;
    this.#token = TOKEN.exec(this.text)?.[1] ?? '';
    this.end = this.#token ? TOKEN.lastIndex : this.text.length;
    this.#start = this.end - this.#token.length;
    return taken;
  }

  #refuse(at: number): never {
    const code = this.text.slice(at, at + 60).split('\n')[0];
    throw new UsageError(`its program holds code that scc does not write: ${code}`);
  }
}
