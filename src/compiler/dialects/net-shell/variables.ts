import { makeScalar } from '../../../files/documents/build.ts';
import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs, wholeCommand } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { literal, variable } from '../kit/expr.ts';
import { holeUses } from '../kit/quoting.ts';
import { placeholder, substitute, TemplateBuilder } from '../kit/template.ts';
import type { FileReading } from './reading.ts';

const PLACEHOLDER = /\{\{\s*([A-Za-z_][\w-]*)\s*\}\}/g;

/** A placeholder in the only spelling that net-shell's program fills in. It is also the value of a name that nothing matched. */
export const unfilled = (name: string): string => `{{ ${name} }}`;

/** The names that are known at each point of the file, in the order that it runs. */
export class NetShellVariables {
  /** Used before anything gives them, so expected from outside. */
  readonly inputs = new Set<string>();
  /** The names that the native file reads. */
  readonly read = new Set<string>();
  /** Those that only a pattern gives, which may have matched nothing. */
  readonly uncertain = new Set<string>();
  /** Those from which the template took a password. A script gets one only by naming it, so that a bundle seldom needs it. */
  readonly secret = new Set<string>();
  /** What steps have given, with the text of each where that is known when compiling. */
  readonly #assigned = new Map<string, string | undefined>();

  constructor(
    private readonly globals: Map<string, ScalarNode>,
    private readonly reading: FileReading,
    private readonly diagnostics: Diagnostics,
  ) {}

  get names(): string[] {
    return [...new Set([...this.inputs, ...this.globals.keys(), ...this.#assigned.keys()])];
  }

  has(name: string): boolean {
    return this.globals.has(name) || this.#assigned.has(name) || this.inputs.has(name);
  }

  assign(name: string, text?: string): void {
    this.#assigned.set(name, text);
  }

  /** One of the file's own texts. These get the file's variables as it is loaded, before any step has changed one. */
  text(node: ScalarNode, changing: string[] = []): ScalarNode {
    return substitute(node, PLACEHOLDER, ([written, name = '']) => {
      const isChanged = this.globals.has(name) && (this.#assigned.has(name) || changing.includes(name));
      return isChanged ? literal(this.expand(written)) : placeholder(this.#use(name, []));
    });
  }

  /** The placeholders of a script that are filled in. `own` are the names that only its step has. */
  holesIn(script: ScalarNode, own: string[]): RegExpExecArray[] {
    return [...script.text.matchAll(PLACEHOLDER)].filter((match) => {
      const { 0: written, 1: name = '', index } = match;
      const at = spanWithin(script, index, written.length);
      const isKnown = this.has(name) || own.includes(name);
      if (written !== unfilled(name))
        this.reading.warnIfUnclear(`fills in only \`${unfilled(name)}\`, with its spaces`, at);
      if (!this.reading.followsProgram) return true;
      if (written === unfilled(name) && !isKnown)
        this.diagnostics.report(
          differs(
            `nothing gives \`${name}\`, so this stays as text`,
            'if it is meant as a variable, add it to `variables`',
          ),
          at,
        );
      return written === unfilled(name) && isKnown;
    });
  }

  /** `${{ }}` and not `{name}`, since the text of a defined variable would be spliced in as code. */
  command(script: ScalarNode, holes: RegExpExecArray[], own: string[]): ScalarNode {
    const ends = [0, ...holes.map((hole) => hole.index + hole[0].length)];
    const uses = holeUses(ends.map((end, index) => script.text.slice(end, holes[index]?.index)));
    const builder = new TemplateBuilder(script);
    for (const [index, end] of ends.entries()) {
      const hole = holes[index];
      builder.literal(script.text.slice(end, hole?.index), end);
      if (!hole) break;
      const [name, use] = [this.#use(hole[1] ?? '', own), uses[index]];
      if (use === 'whole') this.diagnostics.report(wholeCommand(), script.span);
      const value =
        use === 'text' ? variable(canonicalName(name)) : placeholder(name, use === 'whole' ? 'raw' : 'words');
      builder.hole(value, hole.index, hole[0].length);
    }
    return builder.node();
  }

  /** The text with the file's own variables written out, and then those of the steps so far; others stay as they are. */
  expand(text: string, depth = this.globals.size + 1): string {
    return text.replace(PLACEHOLDER, (written, name: string) => {
      const value = this.globals.get(name)?.text ?? this.#assigned.get(name);
      return value !== undefined && depth > 0 ? this.expand(value, Math.min(depth - 1, 8)) : written;
    });
  }

  /** For what must be known when compiling, such as a name or a pattern. */
  expanded(node: ScalarNode): ScalarNode {
    const text = this.expand(node.text);
    return text === node.text ? node : makeScalar(text, node.span);
  }

  #use(name: string, own: string[]): string {
    if (!this.has(name) && !own.includes(name)) this.inputs.add(name);
    this.read.add(name);
    return name;
  }
}
