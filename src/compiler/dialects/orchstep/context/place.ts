import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import type { GoTerm, ValueUse } from '../../go-template/values/term.ts';
import type { GoValue } from '../../go-template/values/value.ts';
import type { Fields } from '../../kit/fields.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import type { EarlierStep, TranslatedTask } from './task.ts';
import type { WorkflowTranslation } from './translation.ts';

/** Finds a variable by its canonical name. */
export type VariableLookup = (name: string, use: ValueUse) => GoValue | undefined;

/** The variables of the file that is run, as its tasks and steps use them. */
export interface FileVariables {
  lookUp: VariableLookup;
  has(name: string): boolean;
  /** `config.NAME`, in the workflow of that place. */
  setting(name: string, place: WorkflowPlace): GoValue | undefined;
  /** The value of a task's or step's variable, unless `--var` gives one. */
  overridable(name: string, value: GoValue): GoValue;
  /** A name that nothing in sight declares. Unless its use is guarded, the task needs it from outside. */
  undeclared(name: string, use: ValueUse, place: WorkflowPlace): GoValue;
}

/** What a template can see, where it stands. */
export interface WorkflowPlace {
  translation: WorkflowTranslation;
  workflow: OrchstepWorkflow;
  file: FileVariables;
  task?: TranslatedTask;
  variable: VariableLookup;
  /** The steps so far, in order. */
  records: EarlierStep[];
  /** `loop`, `result`, `retry` and `error`, where they exist, and the items of the loops around. */
  names?: Record<string, GoTerm>;
  /** The nearest `dir` of a step or task. */
  folder?: ScalarNode;
  /** Its steps make a secret, so what they print is not shown. */
  hidesOutput?: boolean;
  /** The template files that are being read. */
  templates?: string[];
}

export const withNames = (place: WorkflowPlace, names: Record<string, GoTerm>): WorkflowPlace => ({
  ...place,
  names: { ...place.names, ...names },
});

export const refuseAt = (
  { translation, task }: WorkflowPlace,
  feature: string,
  wayRound: string,
  at: Span,
): undefined => translation.refusals.refuse(feature, wayRound, at, task?.sequence);

export const fieldsOf = <Key extends string>(
  node: Node,
  owner: string,
  known: readonly Key[],
  place: WorkflowPlace,
): Fields<Key> => place.translation.fields(node, owner, known, place.task?.sequence);
