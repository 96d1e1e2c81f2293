import { canonicalName } from '../../../../program/name.ts';
import { orElse, tableOf } from '../../go-template/values/combine.ts';
import { UNKNOWN } from '../../go-template/values/shape.ts';
import { type GoNamespace, type GoTerm, type ValueUse, wholeValue } from '../../go-template/values/term.ts';
import { type GoValue, MISSING, variableOf } from '../../go-template/values/value.ts';
import { isSame } from '../../kit/expr.ts';
import { suggestion } from '../../kit/names.ts';
import type { WorkflowPlace } from './place.ts';
import type { EarlierStep, TranslatedTask } from './task.ts';

/** Runs a translation whose steps may be skipped or cut short. */
export function asUncertain<Result>({ records }: WorkflowPlace, translate: () => Result): Result {
  const start = records.length;
  const result = translate();
  for (const record of records.slice(start)) record.isUncertain = true;
  return result;
}

/** The field of the latest of these steps that has run. */
export function latestField(records: EarlierStep[], key: string, use: ValueUse): GoTerm | undefined {
  const found: GoTerm[] = [];
  for (const record of records.toReversed()) {
    const term = record.get(key, use);
    if (term) found.push(term);
    if (term && !record.isUncertain) break;
  }
  if (found.length < 2) return found[0];
  // Steps of one name share a variable. The earliest of them says whether it is surely set.
  const values: GoValue[] = [];
  for (const value of found.map((term) => wholeValue(term, use))) {
    const same = values.findIndex(({ expr }) => isSame(expr, value.expr));
    values[same < 0 ? values.length : same] = value;
  }
  return values.reduceRight((rest, value) => orElse(value, rest));
}

export function recordsNamed(records: EarlierStep[], name: string): EarlierStep[] {
  const all = records.filter((record) => canonicalName(record.name) === canonicalName(name));
  return all.some(({ isInCalledTask }) => !isInCalledTask) ? all.filter(({ isInCalledTask }) => !isInCalledTask) : all;
}

/** The outputs of the steps inside a block or a task count as its own, and each is also there under its step's name. */
export function fieldOfInnerSteps(
  records: EarlierStep[],
  key: string,
  use: ValueUse,
  place: WorkflowPlace,
): GoTerm | undefined {
  const inner = recordsNamed(records, key);
  return (
    latestField(
      records.filter(({ outputs }) => outputs.includes(key)),
      key,
      use,
    ) ?? (inner.length > 0 ? stepNamespace(inner, key, place) : undefined)
  );
}

function stepNamespace(records: EarlierStep[], name: string, place: WorkflowPlace): GoNamespace {
  const outputs = [...new Set(records.flatMap((record) => record.outputs))];
  const space: GoNamespace = {
    name: `steps.${name}`,
    get(key, use) {
      const found = latestField(records, key, use) ?? (key === 'outputs' ? space : undefined);
      if (!found && !use.guarded)
        place.translation.warn(
          `the step \`${name}\` has no output \`${key}\`, so this is ${place.translation.engine.missingWord}`,
          suggestion(key, outputs, 'add it to the `outputs` of that step'),
          use.at,
        );
      return found ?? MISSING;
    },
    whole: (use) =>
      records.at(-1)?.whole?.(use) ??
      tableOf(new Map(outputs.map((key) => [key, wholeValue(space.get(key, use), use)]))),
  };
  const list = records.at(-1)?.whole;
  return list ? { ...space, get: (key, use) => (key === 'outputs' ? list(use) : space.get(key, use)) } : space;
}

function isCallersStep(name: string, { task, workflow: { survey } }: WorkflowPlace): boolean {
  const owners = [...survey.steps].filter(([, names]) => names.has(name)).map(([owner]) => owner);
  const isCalled = survey.calls.some((call) => !call.module && call.task === task?.name);
  return isCalled && owners.length > 0 && !owners.includes(task?.name ?? '');
}

/** A step of a task that calls this one. Each field that is read becomes an input, which every call fills in. */
const callersStep = (name: string, task: TranslatedTask, { translation }: WorkflowPlace): GoNamespace => ({
  name: `steps.${name}`,
  get(key) {
    const input = translation.freeName(`${name}_${key}`);
    task.fromCallersSteps.set(input, [name, key]);
    return variableOf(input, UNKNOWN);
  },
});

export const stepsNamespace = (place: WorkflowPlace): GoNamespace => ({
  name: 'steps',
  get(name, use) {
    const records = recordsNamed(place.records, name);
    if (records.length > 0) return stepNamespace(records, name, place);
    if (place.task && isCallersStep(name, place)) return callersStep(name, place.task, place);
    const help = suggestion(
      name,
      place.records.map((record) => record.name),
      'check the order of the steps, or pass the value in `with`',
    );
    if (!use.guarded)
      place.translation.warn(
        `no step named \`${name}\` has run here, so this is ${place.translation.engine.missingWord}`,
        help,
        use.at,
      );
    return MISSING;
  },
});
