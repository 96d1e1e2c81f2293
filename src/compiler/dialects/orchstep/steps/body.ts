import type { Span } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { type Code, fieldAccess, type Shape, variableOf, writerFor } from '../../go-template/values/code.ts';
import type { Term, Use } from '../../go-template/values/term.ts';
import type { Fields } from '../../kit/fields.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import type { Place } from '../place.ts';
import type { StepRecord } from './records.ts';

export const STEP_KEYS = [
  ...['name', 'desc', 'description', 'func', 'do', 'args', 'task', 'module', 'with', 'vars', 'env', 'outputs'],
  ...['if', 'then', 'elif', 'else', 'switch', 'cases', 'default', 'steps', 'parallel', 'max_parallel', 'loop'],
  ...['retry', 'timeout', 'total_timeout', 'catch', 'finally', 'on_error'],
] as const;

type StepFields = Fields<(typeof STEP_KEYS)[number]>;

/** A step that is being translated. */
export interface Step {
  fields: StepFields;
  name: string;
  place: Place;
  /** Those of the native step. */
  variables: Map<string, Draft>;
  at: Span;
}

/** How one run of a step is read: as `steps.NAME`, as `result` in a retry, or as one of the results of a loop. */
export interface Source {
  slot(name: string, shape: Shape): Code;
  /** A variable that the step has set. */
  variable(name: string, shape: Shape): Code;
  /** Works a value out once, under this name, where the reader has variables of its own. */
  keep?(name: string, value: Code): Code;
}

/** What a step does. */
export interface Body {
  draft: DraftTable;
  /** A field of `result`. */
  result?(key: string, source: Source, use: Use): Term | undefined;
  /** `result` as a whole. */
  value?(source: Source): Code;
  /** The steps of the task that it calls. */
  inner?(source: Source): StepRecord[];
}

/** `record` is an expression. */
export function sourceOf(
  record: string,
  isUncertain = (): boolean | undefined => false,
  holdsVariables = false,
): Source {
  const loose = (shape: Shape): Shape => ({ ...shape, maybe: shape.maybe || isUncertain() });
  return {
    slot: (name, shape) => writerFor(loose(shape))`${record}.${name}`,
    variable: (name, shape) => variableOf(holdsVariables ? `${record}.outputs.${name}` : name, loose(shape)),
  };
}

export const recordOf = ({ name, place }: Pick<Step, 'name' | 'place'>): string =>
  place.translation.context.builtin('steps') + fieldAccess(canonicalName(name));
