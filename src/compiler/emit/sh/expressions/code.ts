import type { StoredPayload } from '../../../../files/payload.ts';
import type { Expr, Program, Span } from '../../../../program/index.ts';
import type { Message } from '../../../../values/message.ts';
import type { Value } from '../../../../values/value.ts';
import { needsNode } from '../../../diagnostics/catalogue/shell-target.ts';
import type { ProgramNames } from '../names.ts';
import { inDoubleQuotes, quote, slotOf } from '../words.ts';
import { Chain } from './chain.ts';
import type { Constants } from './constants.ts';

/** An arrow's parameter is a shell variable, and a `let`'s is a function that leaves its value in `_r`. */
export type ShellParameter = { name: string } & ({ variable: string } | { getter: string });

/** The script that a function is written for. */
export interface ShellScript {
  readonly program: Program;
  readonly payload: StoredPayload;
  readonly names: ProgramNames;
  readonly constants: Constants;
  /**
   * Writes a function, and gives its name, which is `wanted` unless that is taken. `at` is only for diagnostics: a
   * bundle does not store the places of values, and `inspect` must write the same script without them.
   */
  define(wanted: string, comment: string, write: (code: Code) => void, at?: Span): string;
  /** A function that many places share. */
  defineOnce(name: string, comment: string, write: (code: Code) => void): string;
  report(message: Message, at: Span | undefined): void;
  /** The tagged value of what is known now, unless it is data whose nested quotes nobody could read. */
  literal(expr: Expr): string | undefined;
  literalText(expr: Expr): string | undefined;
}

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

/** The body of one shell function. A line may hold a quoted newline, so only its start is ever indented. */
export class Code {
  #lines: string[] = [];
  #parts: string[] = [];
  #temporaries = 0;
  #mostTemporaries = 0;
  /** Names that must be read from the file's scope, past the host's variables of the same name. */
  rootNames = new Set<string>();
  /** Those of the arrows and `let`s around what is being written, innermost last. */
  parameters: ShellParameter[] = [];

  constructor(
    readonly script: ShellScript,
    readonly name: string,
    /** Blamed for what has no place of its own. */
    public at: Span | undefined,
  ) {}

  line(text: string): void {
    this.#lines.push(text);
  }

  /** A command whose failure ends the function. */
  run(command: string, ...words: string[]): void {
    this.line(`${[command, ...words].join(' ')} || return`);
  }

  /** Lines between an opening and a closing one, such as `if …; then` and `fi`. */
  block(opening: string, write: () => void, closing: string): void {
    const inner = this.#collect(write);
    this.#lines.push(opening, ...indent(inner.length > 0 ? inner : [':']), closing);
  }

  /** One of the things that the function does, chosen by its first argument. */
  part(pattern: string, write: () => void): void {
    this.#temporaries = 0;
    const lines = withoutLastReturn(this.#collect(write));
    const [only = ''] = lines;
    const isShort = lines.length <= 1 && only.length < 110 && !only.includes('\n');
    this.#parts.push(...(isShort ? [`${pattern}) ${only} ;;`] : [`${pattern})`, ...indent([...lines, ';;'])]));
  }

  temporary(): string {
    this.#mostTemporaries = Math.max(this.#mostTemporaries, ++this.#temporaries);
    return `_${this.#temporaries}`;
  }

  /** Commands joined by `&&`, as `build` adds them. */
  chain(build: (chain: Chain) => void): string {
    const chain = new Chain(this);
    build(chain);
    return chain.toString();
  }

  /** Leaves the value in `_r`. `orElse` stands in for what a dry run cannot know. */
  result(expr: Expr, orElse?: string): void {
    const commands = this.chain((chain) => chain.into(expr));
    if (/^_r=/.test(commands) && !commands.includes('&&')) this.line(commands);
    else this.run(orElse ? `${commands} || ${orElse}` : commands);
  }

  /** A word for the value, with its type in front. */
  value(expr: Expr, orElse?: string): string {
    const literal = this.script.literal(expr);
    if (literal !== undefined) return quote(literal);
    this.result(expr, orElse);
    return `"${this.#keep()}"`;
  }

  /** A word for the value as text, with a placeholder for each hole that a dry run cannot fill. */
  text(expr: Expr): string {
    const known = this.script.literalText(expr);
    return known === undefined ? `"${this.#textParts(expr)}"` : quote(known);
  }

  constant(expr: Expr): { value: Value } | undefined {
    return this.script.constants.of(expr);
  }

  refuse(feature: string, at?: Span): void {
    this.report(needsNode(feature), at);
  }

  report(message: Message, at = this.at): void {
    this.script.report(message, at);
  }

  render(): string[] {
    const names = Array.from({ length: this.#mostTemporaries }, (_, index) => `_${index + 1}=''`);
    const parts = this.#parts.length > 0 ? ['case $1 in', ...indent(this.#parts), 'esac'] : [];
    const body = [...(parts.length > 0 ? this.#lines : withoutLastReturn(this.#lines)), ...parts];
    const locals = names.length > 0 ? [`local ${names.join(' ')}`] : [];
    return [`${this.name}() {`, ...indent([...locals, ...(body.length > 0 ? body : [':'])]), '}'];
  }

  #textParts(expr: Expr): string {
    const known = this.script.literalText(expr);
    if (known !== undefined) return inDoubleQuotes(known);
    if (expr.kind === 'text') return expr.parts.map((part) => this.#textParts(part)).join('');
    if (expr.kind === 'variable' && !this.rootNames.has(expr.name)) {
      const temporary = this.temporary();
      this.run('fill', temporary, slotOf(expr.name));
      return `\${${temporary}}`;
    }
    this.run(`${this.chain((chain) => chain.intoText(expr))} || or_unknown`);
    return this.#keep();
  }

  #keep(): string {
    const temporary = this.temporary();
    this.line(`${temporary}=$_r`);
    return `\${${temporary}}`;
  }

  #collect(write: () => void): string[] {
    const outer = this.#lines;
    const inner: string[] = [];
    this.#lines = inner;
    write();
    this.#lines = outer;
    return inner;
  }
}

const withoutLastReturn = (lines: string[]): string[] =>
  lines.map((line, index) => (index === lines.length - 1 ? line.replace(/ \|\| return$/, '') : line));
