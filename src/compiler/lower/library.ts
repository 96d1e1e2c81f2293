import type { ScalarNode, TableNode } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { nearest } from '../../values/nearest.ts';
import { COMMAND_HELP } from '../diagnostics/catalogue/habits.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Namespaces } from '../namespaces.ts';
import type { ScenarioNode } from '../schema/nodes.ts';

export type SequenceNode = NonNullable<NonNullable<ScenarioNode['fields']['sequences']>['fields'][string]>;

interface Named {
  name: string;
  at: Span;
  isUsed?: boolean;
  isRecursive?: boolean;
}

/** `node` is absent when the declaration was refused. */
export type Task = Named & { is: 'task'; action: string; node?: TableNode };
export type Sequence = Named & { is: 'sequence'; node?: SequenceNode };

type Kind = 'task' | 'sequence';

/** The scenario's tasks and sequences, by name. */
export class Library {
  readonly #declared = { task: new Map<string, Task>(), sequence: new Map<string, Sequence>() };

  readonly #handlerOwners = new Map<unknown, Task>();

  constructor(
    { fields }: ScenarioNode,
    private readonly namespaces: Namespaces,
    private readonly incomplete: boolean,
    private readonly diagnostics: Diagnostics,
  ) {
    const groups = (fields.tasks?.fields ?? {}) as Record<string, TableNode<Record<string, TableNode | undefined>>>;
    for (const [action, group] of Object.entries(groups))
      for (const [name, at] of group.keys)
        this.#declared.task.set(canonicalName(name), { is: 'task', name, at, action, node: group.fields[name] });
    for (const [name, at] of fields.sequences?.keys ?? [])
      this.#declared.sequence.set(canonicalName(name), {
        is: 'sequence',
        name,
        at,
        node: fields.sequences?.fields[name],
      });
    for (const task of this.tasks) {
      const { retry, ...options } = task.node?.fields ?? {};
      const onRetry = retry?.kind === 'table' ? retry.fields.on_retry : undefined;
      for (const handler of [options.else, options.undo, options['on-fail'], options.finally, onRetry])
        this.#handlerOwners.set(handler, task);
    }
    this.incomplete ||=
      fields.tasks?.damaged === true && [...fields.tasks.keys.keys()].some((action) => !groups[action]);
  }

  get tasks(): Task[] {
    return [...this.#declared.task.values()];
  }

  get sequences(): Sequence[] {
    return [...this.#declared.sequence.values()];
  }

  /** Only through a handler of its own can a task come to run itself. */
  taskWithHandler(handler: object): Task | undefined {
    return this.#handlerOwners.get(handler);
  }

  /** Looks among each of `kinds` in turn, and reports a name that is none of them. */
  use({ text, span }: ScalarNode, kinds: [Kind, ...Kind[]]): Task | Sequence | undefined {
    const qualified = canonicalName(this.namespaces.qualify(text, 'tasks', span.file).name);
    const lookUp = (kind: Kind): Task | Sequence | undefined => this.#declared[kind].get(qualified);
    const found = kinds.map(lookUp).find(Boolean);
    const other = found ?? lookUp('task') ?? lookUp('sequence');
    if (other) other.isUsed = true;
    if (found || (this.incomplete && !other)) return found;
    if (other) this.diagnostics.report(messages.wrongReference(text, other.is, kinds[0]), span);
    else this.#reportUnknown(text, span, kinds);
    return undefined;
  }

  #reportUnknown(text: string, span: Span, kinds: Kind[]): void {
    // An imported file knows only its own, and without its name in front.
    const prefix = this.namespaces.qualify('', 'tasks', span.file).name;
    const known = kinds
      .flatMap((kind): Named[] => [...this.#declared[kind].values()])
      .filter(({ name }) => name.startsWith(prefix));
    const names = known.map(({ name }) => name.slice(prefix.length));
    const near = nearest(text, names);
    // One mistake, one message: what was meant is not unused as well.
    for (const meant of known) if (meant.name === near) meant.isUsed = true;
    const message = messages.unknownReference(kinds.join(' or '), text, near, names);
    const isCommand = !near && kinds.length > 1 && text.includes(' ');
    this.diagnostics.report(isCommand ? { ...message, help: COMMAND_HELP } : message, span);
  }
}
