import { makeScalar } from '../../../files/documents/build.ts';
import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { untranslatable, untranslatableElsewhere } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import type { DraftTable } from './native.ts';

interface RefusedFeature {
  feature: string;
  wayRound: string;
  at: Span;
}

/** What cannot be translated: an error, unless only entry points that are not being run would meet it. */
export class Refusals {
  readonly #found = new Map<string | undefined, RefusedFeature[]>();
  readonly #callees = new Map<string | undefined, Set<string>>();

  constructor(
    private readonly tool: string,
    private readonly context: DialectContext,
  ) {}

  /** `sequence` is the one that it stands in; none for what every run meets. */
  refuse(feature: string, wayRound: string, at: Span, sequence?: string): undefined {
    const key = sequence && canonicalName(sequence);
    this.#found.set(key, [...(this.#found.get(key) ?? []), { feature, wayRound, at }]);
  }

  /** With no `caller`, it is the file's own steps that call. */
  noteCall(caller: string | undefined, callee: string): void {
    const key = caller && canonicalName(caller);
    this.#callees.set(key, (this.#callees.get(key) ?? new Set()).add(canonicalName(callee)));
  }

  /** Steps that stand in for a sequence that would meet a refusal, so that a bundle never runs a part of it. */
  stepsInsteadOf(sequence: string): DraftTable[] | undefined {
    const [first] = [...this.#reachedFrom(canonicalName(sequence))].flatMap((name) => this.#found.get(name) ?? []);
    if (!first) return undefined;
    const message = `${first.at.file}:${first.at.line}: ${untranslatable(this.tool, first.feature, first.wayRound).message}`;
    return [{ exit: { code: 2, message: { ...makeScalar(message, first.at), verbatim: true } } }];
  }

  /** Call once, when all is translated. */
  report(): void {
    const { entry, diagnostics } = this.context;
    const reached = this.#reachedFrom(entry && canonicalName(entry)).add(undefined);
    for (const [sequence, refusals] of this.#found) {
      const word = reached.has(sequence) ? untranslatable : untranslatableElsewhere;
      for (const { feature, wayRound, at } of refusals) diagnostics.report(word(this.tool, feature, wayRound), at);
    }
  }

  #reachedFrom(start: string | undefined): Set<string | undefined> {
    const reached = new Set([start]);
    for (const name of reached) for (const callee of this.#callees.get(name) ?? []) reached.add(callee);
    return reached;
  }
}
