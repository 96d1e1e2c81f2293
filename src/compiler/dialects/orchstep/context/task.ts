import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import type { GoTerm, ValueUse } from '../../go-template/values/term.ts';
import type { GoValue } from '../../go-template/values/value.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';

/** What `steps.NAME` gives. */
export interface EarlierStep {
  name: string;
  /** It may not have run, or not to its end. */
  isUncertain?: boolean;
  /** It ran inside a task that an earlier step called, so a step of this task with its name comes first. */
  isInCalledTask?: boolean;
  outputs: string[];
  get(key: string, use: ValueUse): GoTerm | undefined;
  /** For a loop, whose outputs are a list. */
  whole?(use: ValueUse): GoValue;
}

export interface CommandSecret {
  workflow: OrchstepWorkflow;
  command: ScalarNode;
  /** A template that picks the value out of the command's `result`. */
  field?: ScalarNode;
}

export interface TaskSecret {
  workflow: OrchstepWorkflow;
  task: Node;
  /** A template that picks the value out of the task's `steps`. */
  field: ScalarNode;
}

export type FetchedSecret = CommandSecret | TaskSecret;

/** A task and the parts of the sequence that it becomes. Its callers still add to `returns`. */
export interface TranslatedTask {
  name: string;
  workflow: OrchstepWorkflow;
  sequence: string;
  at: Span;
  description?: ScalarNode;
  isPrivate: boolean;
  /** The names from `with` that it reads, each with the input that takes it. */
  parameters: Map<string, { name: string; isRequired?: boolean }>;
  /** Names that it expects from the command line. */
  needs: Set<string>;
  /** The secrets that it, or a task that it calls, takes from commands and tasks, by the input that brings each in. */
  secrets: Map<string, FetchedSecret>;
  /** Inputs that take a field of a step of its caller. */
  fromCallersSteps: Map<string, [step: string, key: string]>;
  variables: Map<string, Draft>;
  env?: Map<string, Draft>;
  steps?: DraftTable[];
  records: EarlierStep[];
  /** The name of the record that holds the `outputs` of the task itself. */
  ownOutputs?: string;
  returns: Map<string, GoValue>;
}

export interface TaskCall {
  caller: TranslatedTask;
  callee: TranslatedTask;
  sequence: ScalarNode;
  with: Map<string, Draft>;
  /** It gets a name once something reads the outputs of the callee. */
  capture: DraftTable;
}
