// From a stored program's procedures back to steps, and the renumbering that the way there shares.

import type {
  ProcedureCall,
  StepHolder,
  StoredEntry,
  StoredProgram,
  StoredSequence,
  StoredStep,
} from './procedures.ts';
import type { Program } from './program.ts';

/** A copy in which each step directly inside is changed. Keys keep their order, on which a journal's digest depends. */
export function mapChildren<Holder extends StepHolder>(
  holder: Holder,
  change: (step: StoredStep) => StoredStep,
): Holder {
  const { body, retry } = holder;
  return {
    ...holder,
    ...('steps' in body && { body: { ...body, steps: body.steps.map(change) } }),
    ...(holder.else && { else: holder.else.map(change) }),
    ...(retry?.onRetry && { retry: { ...retry, onRetry: retry.onRetry.map(change) } }),
    ...(holder.handlers && { handlers: holder.handlers.map(change) }),
    ...(holder.undo && { undo: holder.undo.map(change) }),
    ...(holder.onFail && { onFail: holder.onFail.map(change) }),
    ...(holder.finally && { finally: holder.finally.map(change) }),
  };
}

/** A copy in which every step has another id, and refers to other steps by theirs. */
export function renumber(
  body: StoredSequence,
  idFor: (id: string) => string,
  referencesFor: (ids: string[]) => string[],
): StoredSequence {
  const change = (step: StoredStep): StoredStep => {
    const { id, needs, requires, body: inner } = step;
    const outside = inner.action === 'procedure' && inner.outside;
    return {
      ...mapChildren(step, change),
      id: idFor(id),
      ...(needs && { needs: referencesFor(needs) }),
      ...(requires && { requires: requires.map((each) => ({ ...each, from: referencesFor(each.from) })) }),
      ...(outside && { body: { ...inner, outside: outside.map(referencesFor) } }),
    };
  };
  return { ...body, steps: body.steps.map(change) };
}

/** What the ids inside a step's body start with. Those of an entry point start with nothing. */
export const idPrefixOf = (holder: StoredStep | StoredEntry): string => ('id' in holder ? `${holder.id}.` : '');

/** The Program that was stored, with every call replaced by the steps of its procedure. */
export function expandProcedures({ procedures, ...program }: StoredProgram): Program {
  if (!procedures) return program as Program;
  const bodies = new Map(procedures.map(({ name, body }) => [name, body]));

  const bodyOf = (call: ProcedureCall, prefix: string): StoredSequence => {
    const stored = bodies.get(call.procedure);
    if (!stored) throw new Error(`there is no procedure named ${call.procedure}`);
    const outside = (placeholder: string): string[] => [...new Set(call.outside?.[Number(placeholder.slice(1)) - 1])];
    const absolute = (id: string): string[] => (id.startsWith('$') ? outside(id) : [prefix + id]);
    // Each use gets expressions of its own, since a journal tells them apart by identity.
    const body = renumber(
      structuredClone(stored),
      (id) => prefix + id,
      (ids) => ids.flatMap(absolute),
    );
    return body.action === 'sequence' ? { ...body, with: call.with ?? [] } : body;
  };
  const expand = <Holder extends StoredStep | StoredEntry>(holder: Holder): Holder => {
    const { body } = holder;
    const called = body.action === 'procedure' ? { ...holder, body: bodyOf(body, idPrefixOf(holder)) } : holder;
    return mapChildren(called, expand);
  };
  return { ...program, entries: program.entries.map(expand) } as Program;
}
