import { makeScalar } from '../../../../files/documents/build.ts';
import type { Expr, Span } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import type { GoShape } from '../../go-template/values/shape.ts';
import type { GoTerm, ValueUse } from '../../go-template/values/term.ts';
import { type GoValue, variableOf, withShape } from '../../go-template/values/value.ts';
import { member, path } from '../../kit/expr.ts';
import type { Fields } from '../../kit/fields.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import type { WorkflowPlace } from './place.ts';
import type { EarlierStep } from './task.ts';

export const STEP_KEYS = [
  ...['name', 'desc', 'description', 'func', 'do', 'args', 'task', 'module', 'with', 'vars', 'env', 'outputs'],
  ...['if', 'then', 'elif', 'else', 'switch', 'cases', 'default', 'steps', 'parallel', 'max_parallel', 'loop'],
  ...['retry', 'timeout', 'total_timeout', 'catch', 'finally', 'on_error'],
  ...['map_in', 'map_out', 'dir', 'shell', 'output_format', 'flags'],
] as const;

type WorkflowStepFields = Fields<(typeof STEP_KEYS)[number]>;

/** A step that is being translated. */
export interface WorkflowStep {
  fields: WorkflowStepFields;
  name: string;
  place: WorkflowPlace;
  /** The `variables` of the native step that it becomes. */
  variables: Map<string, Draft>;
  at: Span;
}

/** How one run of a step is read: as `steps.NAME`, as `result` in a retry, or as one of the results of a loop. */
export interface StepRunReader {
  /** A field of our record of the run, such as `stdout`. */
  field(name: string, shape: GoShape): GoValue;
  /** A variable that the step has set. */
  variable(name: string, shape: GoShape): GoValue;
  /** Works a value out once, under this name, where the reader has variables of its own. */
  keep?(name: string, value: GoValue): GoValue;
}

/** What a step does. */
export interface WorkflowStepBody {
  draft: DraftTable;
  /** A field of `result`. */
  result?(key: string, run: StepRunReader, use: ValueUse): GoTerm | undefined;
  /** `result` as a whole. */
  value?(run: StepRunReader): GoValue;
  /** The steps of the task that it calls. */
  inner?(run: StepRunReader): EarlierStep[];
}

/** `record` gives our record of the run. That of a loop's iteration also holds the variables that it set. */
export function runReader(
  record: Expr,
  isUncertain = (): boolean | undefined => false,
  holdsVariables = false,
): StepRunReader {
  const loose = (shape: GoShape): GoShape => ({ ...shape, maybe: shape.maybe || isUncertain() });
  return {
    field: (name, shape) => withShape(loose(shape), member(record, name)),
    variable: (name, shape) =>
      holdsVariables ? withShape(loose(shape), path(record, 'outputs', name)) : variableOf(name, loose(shape)),
  };
}

export const recordOf = ({ name, place }: Pick<WorkflowStep, 'name' | 'place'>): Expr =>
  member(place.translation.context.builtinValue('steps'), canonicalName(name));

export const hasAlternatives = ({ fields }: WorkflowStep): boolean => !!(fields.get('else') ?? fields.get('elif'));

export const heading = ({ fields, name }: WorkflowStep): DraftTable => ({
  name: fields.scalar('name') ?? makeScalar(name, fields.table.span),
  description: fields.scalar('desc') ?? fields.scalar('description'),
});

export const withoutUndefined = (table: DraftTable): DraftTable =>
  Object.fromEntries(Object.entries(table).filter(([, value]) => value !== undefined));
