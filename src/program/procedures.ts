import type { Action } from './action.ts';
import type { Binding } from './expression.ts';
import type { Entry, Program } from './program.ts';
import type { Block, Body, Call, Retry, Step } from './step.ts';
import { actionName, allSteps, childSteps } from './walk.ts';

/** A Program as a bundle holds it: a sequence that is used several times is there once, and each use is a call. */
export interface StoredProgram extends Omit<Program, 'entries'> {
  entries: StoredEntry[];
  procedures?: Procedure[];
}

/**
 * Its steps are numbered from 1, and a call puts its own id in front. In `needs` and `requires`, `$1` stands for the
 * ids in the first list of the call's `outside`.
 */
export interface Procedure {
  name: string;
  body: StoredSequence;
}

export interface ProcedureCall {
  action: 'procedure';
  procedure: string;
  /** Present exactly when the sequence is written as a table. */
  with?: Binding[];
  /** Steps outside the procedure that its own steps refer to. */
  outside?: string[][];
}

type WithStoredSteps<Part> = Part extends { steps: Step[] } ? Omit<Part, 'steps'> & { steps: StoredStep[] } : Part;

export type StoredSequence = WithStoredSteps<Block | Call>;
export type StoredBody = WithStoredSteps<Body> | ProcedureCall;

export interface StoredStep extends Omit<Step, 'body' | 'retry' | 'else' | 'handlers' | 'undo' | 'onFail' | 'finally'> {
  body: StoredBody;
  retry?: Omit<Retry, 'onRetry'> & { onRetry?: StoredStep[] };
  else?: StoredStep[];
  handlers?: StoredStep[];
  undo?: StoredStep[];
  onFail?: StoredStep[];
  finally?: StoredStep[];
}

export interface StoredEntry extends Omit<Entry, 'body' | 'handlers' | 'onFail' | 'finally'> {
  body: StoredSequence | ProcedureCall;
  handlers?: StoredStep[];
  onFail?: StoredStep[];
  finally?: StoredStep[];
}

export const isStoredAction = (body: StoredBody): body is Action => body.action !== 'procedure' && !('steps' in body);

/** The action that events and lists give for a body. A call has that of the sequence which it stands for. */
export function shownAction(body: StoredBody): string {
  if (body.action !== 'procedure') return isStoredAction(body) ? actionName(body) : body.action;
  return body.with ? 'sequence' : 'steps';
}

/** A step, an entry point or a procedure. */
export type StepHolder = Pick<StoredStep, 'body' | 'retry' | 'else' | 'handlers' | 'undo' | 'onFail' | 'finally'>;

/** Every step inside, at any depth, parents first. Those of a procedure that it calls are not. */
export const storedStepsIn = (holder: StepHolder): StoredStep[] => [...allSteps(childSteps(holder))];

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
