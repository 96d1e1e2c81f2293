import type { Action } from './action.ts';
import type { Binding } from './expression.ts';
import type { Entry, Program } from './program.ts';
import type { Block, Body, Call, Retry, Step } from './step.ts';
import { actionName, allSteps, childSteps, stepsIn } from './walk.ts';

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

export const isSequence = (body: StoredBody): body is StoredSequence & { sequence: string } =>
  (body.action === 'steps' || body.action === 'sequence') && body.sequence !== undefined;

/** The sequences that become procedures. */
export function repeatedSequences({ entries }: Program): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const { body } of [...entries, ...stepsIn(...entries)])
    if (isSequence(body)) (seen.has(body.sequence) ? repeated : seen).add(body.sequence);
  return repeated;
}
