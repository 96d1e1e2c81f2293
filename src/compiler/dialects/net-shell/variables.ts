import type { ScalarNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { wholeCommand } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { variable } from '../kit/expr.ts';
import { holeUses } from '../kit/quoting.ts';
import { placeholder, substitute } from '../kit/template.ts';

const PLACEHOLDER = /\{\{\s*([A-Za-z_][\w-]*)\s*\}\}/g;

/** The names that are known at each point of the file, in the order that it runs. */
export class Variables {
  /** Used before anything gives them, so expected from outside. */
  readonly inputs = new Set<string>();
  readonly #known: Set<string>;

  constructor(
    private readonly globals: Map<string, ScalarNode>,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#known = new Set(globals.keys());
  }

  has(name: string): boolean {
    return this.#known.has(name) || this.inputs.has(name);
  }

  add(name: string): void {
    this.#known.add(name);
  }

  text(node: ScalarNode, own: string[] = []): ScalarNode {
    return substitute(node, PLACEHOLDER, ([, name = '']) => placeholder(this.#use(name, own)));
  }

  /** `${{ }}` and not `{name}`, since the text of a defined variable would be spliced in as code. */
  command(node: ScalarNode, own: string[]): ScalarNode {
    const uses = holeUses(node.text.split(PLACEHOLDER).filter((_, index) => index % 2 === 0));
    return substitute(node, PLACEHOLDER, ([, written = ''], index) => {
      const name = this.#use(written, own);
      if (uses[index] === 'whole') this.diagnostics.report(wholeCommand(), node.span);
      if (uses[index] === 'text') return variable(canonicalName(name));
      return placeholder(name, uses[index] === 'whole' ? 'raw' : 'words');
    });
  }

  /** The text with the file's own variables written out; others stay as they are. */
  expand(text: string, depth = this.globals.size): string {
    return text.replace(PLACEHOLDER, (written, name: string) => {
      const value = this.globals.get(name);
      return value && depth > 0 ? this.expand(value.text, Math.min(depth - 1, 8)) : written;
    });
  }

  #use(name: string, own: string[]): string {
    if (!this.#known.has(name) && !own.includes(name)) this.inputs.add(name);
    return name;
  }
}
