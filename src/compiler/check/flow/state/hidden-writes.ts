import type { Span } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import { lostSet } from '../../../diagnostics/catalogue/flow.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import type { FlowScope, Write } from './scope.ts';

/** One place that sets a name inside a loop, a host or a sequence, while a value from outside has that name too. */
interface HidingSet {
  name: string;
  at: Span;
  inside: FlowScope['kind'];
  isRead: boolean;
  /** A later read, outside, that gets what an earlier step had set. */
  staleRead?: Span;
}

/** A later read is compared with only so many, to take a bounded time. */
const MOST_SETS = 32;

/** Finds a `set` whose author expects it to change the outer value. One in a sequence is read if any expansion is. */
export class HiddenWrites {
  readonly #sets = new Map<string, HidingSet>();
  readonly #byName = new Map<string, { set: HidingSet; write: Write; outer: Write }[]>();
  readonly #ofNamedSteps: HidingSet[] = [];

  noteSet(name: string, write: Write, scope: FlowScope): void {
    const { at } = write;
    if (!at || (scope.kind !== 'iteration' && scope.kind !== 'host' && scope.kind !== 'call')) return;
    // What the scope declares itself, such as a loop's item, is its own.
    if (scope.writes.get(name)?.some(({ step }) => !step)) return;
    const outer = scope.parent?.chain().find(({ writes }) => writes.has(name));
    const hidden = outer?.writes.get(name)?.at(-1);
    if (!hidden || hidden.assumedFor) return;
    const key = `${name} ${at.file}:${at.line}:${at.column}`;
    const set = this.#sets.get(key) ?? { name, at, inside: scope.kind, isRead: false };
    this.#sets.set(key, set);
    if (write.step?.name !== undefined) this.#ofNamedSteps.push(set);
    append(this.#byName, name, { set, write, outer: hidden });
  }

  /** `sources` are the writes that the read may get. */
  noteRead(name: string, at: Span, scope: FlowScope, sources: Write[]): void {
    for (const { set, write, outer } of this.#byName.get(name)?.slice(-MOST_SETS) ?? []) {
      if (scope.chain().some(({ writes }) => writes.get(name)?.includes(write))) set.isRead = true;
      else if (outer.step && sources.includes(outer)) set.staleRead ??= at;
    }
  }

  /** `steps.NAME.results` has what a step with a name has set. */
  noteReadOfSteps(): void {
    for (const set of this.#ofNamedSteps.splice(0)) set.isRead = true;
  }

  report(diagnostics: Diagnostics): void {
    for (const { name, at, inside, isRead, staleRead } of this.#sets.values()) {
      if (!staleRead && isRead) continue;
      const notes = staleRead ? [{ message: 'this still gets the value from before', at: staleRead }] : [];
      diagnostics.report(lostSet(name, inside), at, notes);
    }
  }
}
