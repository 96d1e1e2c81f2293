import { type Node, type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import { arrow, binary, call, conditional, method, parameter, regex, variable } from '../kit/expr.ts';
import { attempt, within } from '../kit/faults.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { toIdentifier } from '../kit/names.ts';
import { type Draft, type DraftTable, template, unlessEmpty } from '../kit/native.ts';
import { holeUses, textsAroundHoles } from '../kit/quoting.ts';
import { literalText, templateAt } from '../kit/template.ts';
import { expressionOf, type Filling, isUnfilled, Placeholders } from './placeholders.ts';

/** The table of the variables that are plain text, for the placeholders inside an input's value. */
const CONSTANTS = 'constant_placeholders';

/** Translates texts, and keeps the inputs that they read. */
export class ScenarioRsVariables {
  readonly #required: Map<string, Node>;
  readonly #defined: Map<string, ScalarNode>;
  readonly #placeholders: Placeholders;
  readonly #read = new Set<string>();

  constructor(
    node: Node | undefined,
    username: ScalarNode | undefined,
    private readonly context: DialectContext,
  ) {
    const groups = node && lenientFields(node, '`variables`', ['required', 'defined'], context.diagnostics);
    this.#required = new Map(groups?.entries('required').map(({ key, node }) => [key, node]));
    this.#defined = new Map(groups?.scalarEntries('defined').map(({ key, node }) => [key, node]));
    if (username?.text.trim()) this.#defined.set('username', username);
    this.#placeholders = this.#placeholdersThat((name) => this.#read.add(name));
  }

  text(node: ScalarNode): ScalarNode {
    return templateAt(node.span, ...this.#fill(node));
  }

  /** Values are split into words where the host's shell would have split them. */
  command(node: ScalarNode): ScalarNode {
    const parts = this.#fill(node);
    const uses = holeUses(textsAroundHoles(parts.map((part) => (typeof part === 'string' ? { text: part } : {}))));
    const isWholeCommand = uses[0] === 'whole';
    const holeFor = (value: Expr): Expr => (uses.shift() === 'split' ? call('words', value) : value);
    const pieces = parts.map((part) => (typeof part === 'string' ? part : holeFor(part)));
    return templateAt(node.span, ...(isWholeCommand ? ['eval '] : []), ...pieces);
  }

  /** Call last. An input that no text has read is left out, so that no run asks for it. */
  declarations(): DraftTable | undefined {
    const inputs = new Map<string, Draft>();
    // A default may read a further input, which this loop then reaches too.
    for (const name of this.#read) inputs.set(name, this.#input(this.#required.get(name) as Node));
    const inOrder = [...this.#required.keys()].filter((name) => inputs.has(name));
    const defined = new Map<string, Draft>(
      inOrder.map((name) => [this.#checkedName(name), template(checkedValue(name))]),
    );
    if (defined.size > 0) defined.set(CONSTANTS, this.#constants());
    return unlessEmpty({
      required: unlessEmpty(new Map(inOrder.map((name) => [name, inputs.get(name)]))),
      defined: unlessEmpty(defined),
    });
  }

  /** The variable that holds an input's value once it is checked. No input may have that name. */
  #checkedName(input: string): string {
    const taken = [...this.#required.keys()].map(canonicalName);
    let name = `${toIdentifier(input)}_value`;
    while (taken.includes(name)) name += '_';
    return name;
  }

  #placeholdersThat(noteRead: (input: string) => void): Placeholders {
    return new Placeholders({
      defined: this.#defined,
      builtin: this.context.builtinValue,
      input: (name) => {
        if (!this.#required.has(name)) return undefined;
        noteRead(name);
        return binary(
          variable(this.#checkedName(name)),
          '??',
          call('fail', `${name} is blank, or holds an unknown placeholder`),
        );
      },
    });
  }

  #fill(node: ScalarNode): (string | Expr)[] {
    const parts = within(node, () => this.#placeholders.fill(node.text));
    for (const { unfilled } of parts.filter(isUnfilled)) {
      const offset = node.text.indexOf(`{${unfilled}}`);
      const message = `nothing gives \`{${unfilled}}\` a value, so a step that uses it fails`;
      this.context.diagnostics.report(
        differs(message, 'declare it; to scenario-rs, any text between braces is a placeholder'),
        offset < 0 ? node.span : spanWithin(node, offset, unfilled.length + 2),
      );
    }
    return parts.map(expressionOf);
  }

  #input(node: Node): DraftTable {
    const input = lenientFields(
      node,
      'an input',
      ['type', 'label', 'default', 'read_only', 'file_picker'],
      this.context.diagnostics,
    );
    const label = input.scalar('label');
    const preset = input.scalar('default');
    return {
      label: label && { ...label, verbatim: true },
      default: preset && this.text(preset),
      read_only: input.flag('read_only') || undefined,
      file_picker: input.flag('file_picker') || input.scalar('type')?.text === 'path' || undefined,
    };
  }

  #constants(): Map<string, Draft> {
    const placeholders = this.#placeholdersThat(() => {});
    const constants = new Map<string, Draft>();
    for (const [name, node] of this.#defined) {
      const fill = (): Filling[] => placeholders.fill(`{${name}}`);
      const [text, ...more] = attempt(fill, () => []);
      if (typeof text === 'string' && more.length === 0)
        constants.set(name, literalText({ ...node, value: text, text }));
    }
    return constants;
  }
}

/** An input's value with its placeholders filled. It is missing if it is blank, or keeps a placeholder. */
function checkedValue(input: string): Expr {
  const [name, constant, text] = [parameter('name'), parameter('constant'), parameter('text')];
  const replaced = method(text, 'replaceAll', binary(binary('{', '+', name), '+', '}'), constant);
  const constants = call('Object.entries', variable(CONSTANTS));
  const given = variable(canonicalName(input));
  const filled = method(constants, 'reduce', arrow(['text', ['name', 'constant']], replaced), given);
  const hasPlaceholder = method(regex('\\{[^}]+\\}', ''), 'test', filled);
  return conditional(binary(binary(call('trim', given), '===', ''), '||', hasPlaceholder), null, filled);
}
