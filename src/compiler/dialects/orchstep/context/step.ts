import type { Span } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { makeScalar } from '../../../read/build.ts';
import { type Code, fieldAccess, type Shape, variableOf, writerFor } from '../../go-template/values/code.ts';
import type { Term, Use } from '../../go-template/values/term.ts';
import type { Fields } from '../../kit/fields.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import type { WorkflowPlace } from './place.ts';
import type { EarlierStep } from './task.ts';

export const STEP_KEYS = [
  ...['name', 'desc', 'description', 'func', 'do', 'args', 'task', 'module', 'with', 'vars', 'env', 'outputs'],
  ...['if', 'then', 'elif', 'else', 'switch', 'cases', 'default', 'steps', 'parallel', 'max_parallel', 'loop'],
  ...['retry', 'timeout', 'total_timeout', 'catch', 'finally', 'on_error'],
] as const;

type WorkflowStepFields = Fields<(typeof STEP_KEYS)[number]>;

/** A step that is being translated. */
export interface WorkflowStep {
  fields: WorkflowStepFields;
  name: string;
  place: WorkflowPlace;
  /** Those of the native step. */
  variables: Map<string, Draft>;
  at: Span;
}

/** How one run of a step is read: as `steps.NAME`, as `result` in a retry, or as one of the results of a loop. */
export interface StepRunReader {
  /** A field of our record of the run, such as `stdout`. */
  field(name: string, shape: Shape): Code;
  /** A variable that the step has set. */
  variable(name: string, shape: Shape): Code;
  /** Works a value out once, under this name, where the reader has variables of its own. */
  keep?(name: string, value: Code): Code;
}

/** What a step does. */
export interface WorkflowStepBody {
  draft: DraftTable;
  /** A field of `result`. */
  result?(key: string, source: StepRunReader, use: Use): Term | undefined;
  /** `result` as a whole. */
  value?(source: StepRunReader): Code;
  /** The steps of the task that it calls. */
  inner?(source: StepRunReader): EarlierStep[];
}

/** `record` is an expression. */
export function runReader(
  record: string,
  isUncertain = (): boolean | undefined => false,
  holdsVariables = false,
): StepRunReader {
  const loose = (shape: Shape): Shape => ({ ...shape, maybe: shape.maybe || isUncertain() });
  return {
    field: (name, shape) => writerFor(loose(shape))`${record}.${name}`,
    variable: (name, shape) => variableOf(holdsVariables ? `${record}.outputs.${name}` : name, loose(shape)),
  };
}

export const recordOf = ({ name, place }: Pick<WorkflowStep, 'name' | 'place'>): string =>
  place.translation.context.builtin('steps') + fieldAccess(canonicalName(name));

export const hasAlternatives = ({ fields }: WorkflowStep): boolean => !!(fields.get('else') ?? fields.get('elif'));

export const heading = ({ fields, name }: WorkflowStep): DraftTable => ({
  name: fields.scalar('name') ?? makeScalar(name, fields.table.span),
  description: fields.scalar('desc') ?? fields.scalar('description'),
});

export const withoutUndefined = (table: DraftTable): DraftTable =>
  Object.fromEntries(Object.entries(table).filter(([, value]) => value !== undefined));
