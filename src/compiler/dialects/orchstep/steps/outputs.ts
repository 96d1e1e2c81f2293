import type { Expr } from '../../../../program/index.ts';
import { own } from '../../../../values/operators.ts';
import { draftOf, valueIn } from '../../go-template/document.ts';
import { choice, logical } from '../../go-template/values/combine.ts';
import { joined } from '../../go-template/values/convert.ts';
import type { GoNamespace, GoTerm, ValueUse } from '../../go-template/values/term.ts';
import { binary } from '../../go-template/values/trees.ts';
import { constant, type GoValue, MISSING, typed } from '../../go-template/values/value.ts';
import { member, method, type TreeOperand } from '../../kit/expr.ts';
import type { Draft } from '../../kit/native.ts';
import { type WorkflowPlace, withNames } from '../context/place.ts';
import { fieldOfInnerSteps, latestField } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { mappedVariables } from '../variables/scripted.ts';

const RESULT_FIELDS =
  'a command has output, stderr, exit_code and data; a request has status_code, body, data, headers, url and method';

const statusIs = (status: TreeOperand, word: string): GoValue => typed.boolean(binary(status, '===', word));

export const hasStatus = (record: Expr, word: string): GoValue => statusIs(member(record, 'status'), word);

/** What every step has, in OrchStep's words. */
export function stepField(key: string, run: StepRunReader, { fields }: WorkflowStep): GoValue | undefined {
  const status = { ...run.field('status', { kind: 'text' }), maybe: false };
  const exitCode = (): GoValue => run.field('exit_code', { kind: 'number' });
  const words = {
    ok: 'success',
    failed: fields.scalar('on_error')?.text === 'warn' ? 'warning' : 'failed',
    skipped: fields.get('else') ? 'success' : 'skipped',
  };
  const all: Record<string, () => GoValue> = {
    status: () => reworded(status, words),
    success: () => statusIs(status, 'ok'),
    passed: () => statusIs(status, 'ok'),
    skipped: () => statusIs(status, 'skipped'),
    exit_code: exitCode,
    error: () => choice(statusIs(status, 'failed'), joined([constant('exit status '), exitCode()]), constant('')),
  };
  return own(all, key)?.();
}

/** A step's status in OrchStep's words. A comparison with such a word tests our own status instead. */
function reworded(status: GoValue, words: Record<string, string>): GoValue {
  const pairs = Object.entries(words);
  const text = pairs
    .filter(([ours, theirs]) => ours !== theirs)
    .reduce((word, [ours, theirs]) => typed.text(method(word, 'replace', ours, theirs)), status);
  const isText = (wanted: string): GoValue =>
    logical(
      '||',
      pairs.flatMap(([ours, theirs]) => (theirs === wanted ? statusIs(status, ours) : [])),
    );
  return { ...text, isText };
}

export const resultNamespace = (
  body: WorkflowStepBody,
  run: StepRunReader,
  step: WorkflowStep,
  inside: EarlierStep[] = [],
): GoNamespace => ({
  name: 'result',
  get: (key, use) =>
    body.result?.(key, run, use) ??
    fieldOfInnerSteps(inside, key, use, step.place) ??
    stepField(key, run, step) ??
    latestField(inside, key, use) ??
    (use.guarded
      ? undefined
      : step.place.translation.warn(
          `this step has no \`result.${key}\`, so this is ${step.place.translation.engine.missingWord}`,
          RESULT_FIELDS,
          use.at,
        )) ??
    MISSING,
  whole: body.value && (() => body.value?.(run) ?? MISSING),
});

/** The values of a step's `outputs`. One may read those before it. */
export function outputValues(step: WorkflowStep, result: GoNamespace, place: WorkflowPlace): Map<string, GoValue> {
  const values = new Map<string, GoValue>();
  const itself: EarlierStep = {
    name: step.name,
    outputs: [],
    get: (key, use) => values.get(key) ?? result.get(key, use),
  };
  const isHidden = place.records.some(({ name }) => name === step.name);
  const after = { ...withNames(place, { result }), records: isHidden ? place.records : [...place.records, itself] };
  const scope = scopeOf({ ...after, variable: mappedVariables(step.fields.scalar('map_out'), after) });
  for (const { key, node } of step.fields.entries('outputs')) values.set(key, valueIn(node, scope));
  return values;
}

export const outputName = ({ name, place }: WorkflowStep, key: string): string =>
  place.translation.freeName(`${name}_${key}`);

export const assignments = (step: WorkflowStep, values: Map<string, GoValue>): Map<string, Draft> =>
  new Map(
    [...values].map(([key, value]) => [
      outputName(step, key),
      draftOf(value, step.fields.entries('outputs').find((entry) => entry.key === key)?.node.span ?? step.at),
    ]),
  );

/** A field of `steps.NAME`, other than its `outputs`. */
export const otherField = (
  key: string,
  use: ValueUse,
  step: WorkflowStep,
  body: WorkflowStepBody,
  run: StepRunReader,
  inside: EarlierStep[],
): GoTerm | undefined =>
  (key === 'status' && !body.value ? undefined : body.result?.(key, run, use)) ??
  fieldOfInnerSteps(inside, key, use, step.place) ??
  stepField(key, run, step) ??
  (key === 'output' ? latestField(inside, key, use) : undefined);
