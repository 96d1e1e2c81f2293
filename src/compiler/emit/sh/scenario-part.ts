import type { StoredPayload } from '../../../files/payload.ts';
import type { Expr, Program, Span } from '../../../program/index.ts';
import type { Message } from '../../../values/message.ts';
import { toText } from '../../../values/text.ts';
import type { Value } from '../../../values/value.ts';
import { needsNode } from '../../diagnostics/catalogue/shell-target.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { visible } from '../visible.ts';
import { Code, type ShellScript } from './expressions/code.ts';
import { Constants } from './expressions/constants.ts';
import { namesOf, type ProgramNames } from './names.ts';
import { inDoubleQuotes, levelsOf, MOST_LEVELS, tagged } from './words.ts';

/** The functions that are written for one scenario, in the order in which they were begun. */
export class ScenarioPart implements ShellScript {
  readonly names: ProgramNames;
  readonly constants: Constants;
  #functions = new Map<string, { heading: string; code: string }>();
  #isDrafting = false;

  constructor(
    readonly program: Program,
    readonly payload: StoredPayload,
    private readonly diagnostics: Diagnostics,
    /** Those of the runtime's own functions. */
    private readonly taken: Set<string>,
  ) {
    this.names = namesOf(program);
    this.constants = new Constants(program, this.names);
  }

  define(wanted: string, comment: string, write: (code: Code) => void, at?: Span): string {
    const base = wanted.replace(/\W+/g, '_').slice(0, 60).replace(/_$/, '');
    let name = base;
    for (let count = 2; this.#functions.has(name) || this.taken.has(name); count++) name = `${base}_${count}`;
    const written = { heading: comment, code: '' };
    this.#functions.set(name, written);
    const code = new Code(this, name, at);
    write(code);
    written.code = code.render().join('\n');
    if (written.code.includes(inDoubleQuotes('\0'))) code.report(needsNode('text with a NUL byte'));
    return name;
  }

  /** The code that `write` would add to the script, with all the functions that it defines. None of it is kept. */
  draft(write: (code: Code) => void): string {
    const kept = this.#functions;
    this.#functions = new Map();
    this.#isDrafting = true;
    this.define('draft', '', write);
    const text = this.withoutHeadings();
    this.#functions = kept;
    this.#isDrafting = false;
    return text;
  }

  defineOnce(name: string, comment: string, write: (code: Code) => void): string {
    // Such a function is the same in every draft, and may be slow to write.
    return this.#isDrafting || this.#functions.has(name) ? name : this.define(name, comment, write);
  }

  report(message: Message, at: Span | undefined): void {
    const first = this.program.entries.flatMap(({ body }) => body.steps)[0]?.at;
    this.diagnostics.report(message, at ?? first ?? { file: this.program.name, line: 1, column: 1, length: 1 });
  }

  literal(expr: Expr): string | undefined {
    const known = this.#folded(expr);
    const word = known && levelsOf(known.value) <= MOST_LEVELS ? tagged(known.value) : undefined;
    return word && /^[lt].*\\/s.test(word) ? undefined : word;
  }

  literalText(expr: Expr): string | undefined {
    const value = this.#folded(expr)?.value;
    return value === undefined || value === null ? undefined : toText(value);
  }

  withoutHeadings(): string {
    return [...this.#functions.values()].map(({ code }) => code).join('\n');
  }

  toString(): string {
    const comment = (heading: string): string => heading && `# - ${visible(heading)}\n`;
    return [...this.#functions.values()].map(({ heading, code }) => `${comment(heading)}${code}\n`).join('\n');
  }

  /** A variable is read by its name even when it is known, so that the script says what the scenario says. */
  #folded(expr: Expr): { value: Value } | undefined {
    return expr.kind === 'variable' ? undefined : this.constants.of(expr);
  }
}
