import { own } from '../../../../values/operators.ts';
import { draftOf, valueIn } from '../../go-template/document.ts';
import { type Code, choice, constant, js, logical, MISSING } from '../../go-template/values/code.ts';
import { joined } from '../../go-template/values/convert.ts';
import type { Namespace, Term, Use } from '../../go-template/values/term.ts';
import type { Draft } from '../../kit/native.ts';
import { type WorkflowPlace, withNames } from '../context/place.ts';
import { fieldOfInnerSteps, latestField } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';

const RESULT_FIELDS =
  'a command has output, stderr, exit_code and data_object; a request has status_code, body, data_object, headers, url and method';

/** What every step has, in OrchStep's words. */
export function stepField(key: string, source: StepRunReader, { fields }: WorkflowStep): Code | undefined {
  const status = { ...source.field('status', { kind: 'text' }), maybe: false };
  const exitCode = (): Code => source.field('exit_code', { kind: 'number' });
  const words = {
    ok: 'success',
    failed: fields.scalar('on_error')?.text === 'warn' ? 'warning' : 'failed',
    skipped: fields.get('else') ? 'success' : 'skipped',
  };
  const all: Record<string, () => Code> = {
    status: () => reworded(status, words),
    success: () => js.boolean`${status} === "ok"`,
    passed: () => js.boolean`${status} === "ok"`,
    skipped: () => js.boolean`${status} === "skipped"`,
    exit_code: exitCode,
    error: () =>
      choice(js.boolean`${status} === "failed"`, joined([constant('exit status '), exitCode()]), constant('')),
  };
  return own(all, key)?.();
}

/** Our status in their words. Comparing it with one of those is comparing ours. */
function reworded(status: Code, words: Record<string, string>): Code {
  const pairs = Object.entries(words);
  const text = pairs
    .filter(([ours, theirs]) => ours !== theirs)
    .reduce((so, [ours, theirs]) => js.text`${so}.replace(${constant(ours)}, ${constant(theirs)})`, status);
  const isText = (wanted: string): Code =>
    logical(
      '||',
      pairs.flatMap(([ours, theirs]) => (theirs === wanted ? js.boolean`${status} === ${constant(ours)}` : [])),
    );
  return { ...text, isText };
}

export const resultNamespace = (
  body: WorkflowStepBody,
  source: StepRunReader,
  step: WorkflowStep,
  inside: EarlierStep[] = [],
): Namespace => ({
  name: 'result',
  get: (key, use) =>
    body.result?.(key, source, use) ??
    fieldOfInnerSteps(inside, key, use, step.place) ??
    stepField(key, source, step) ??
    latestField(inside, key, use) ??
    (use.guarded
      ? undefined
      : step.place.translation.warn(`this step has no \`result.${key}\`, so this is empty`, RESULT_FIELDS, use.at)) ??
    MISSING,
  whole: body.value && (() => body.value?.(source) ?? MISSING),
});

/** The values of a step's `outputs`. One may read those before it. */
export function outputValues(step: WorkflowStep, result: Namespace, place: WorkflowPlace): Map<string, Code> {
  const values = new Map<string, Code>();
  const itself: EarlierStep = {
    name: step.name,
    outputs: [],
    get: (key, use) => values.get(key) ?? result.get(key, use),
  };
  const isHidden = place.records.some(({ name }) => name === step.name);
  const scope = scopeOf({
    ...withNames(place, { result }),
    records: isHidden ? place.records : [...place.records, itself],
  });
  for (const { key, node } of step.fields.entries('outputs')) values.set(key, valueIn(node, scope));
  return values;
}

export const outputName = ({ name, place }: WorkflowStep, key: string): string =>
  place.translation.freeName(`${name}_${key}`);

export const assignments = (step: WorkflowStep, values: Map<string, Code>): Map<string, Draft> =>
  new Map(
    [...values].map(([key, value]) => [
      outputName(step, key),
      draftOf(value, step.fields.entries('outputs').find((entry) => entry.key === key)?.node.span ?? step.at),
    ]),
  );

/** A field of `steps.NAME`, other than its `outputs`. */
export const otherField = (
  key: string,
  use: Use,
  step: WorkflowStep,
  body: WorkflowStepBody,
  source: StepRunReader,
  inside: EarlierStep[],
): Term | undefined =>
  (key === 'status' && !body.value ? undefined : body.result?.(key, source, use)) ??
  fieldOfInnerSteps(inside, key, use, step.place) ??
  stepField(key, source, step) ??
  (key === 'output' ? latestField(inside, key, use) : undefined);
