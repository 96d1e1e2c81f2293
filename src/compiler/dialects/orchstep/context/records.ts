import { canonicalName } from '../../../../program/name.ts';
import { MISSING, orElse, tableOf, variableOf } from '../../go-template/values/code.ts';
import { codeOf, type Namespace, type Term, type Use } from '../../go-template/values/term.ts';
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
export function latestField(records: EarlierStep[], key: string, use: Use): Term | undefined {
  const found: Term[] = [];
  for (const record of records.toReversed()) {
    const term = record.get(key, use);
    if (term) found.push(term);
    if (term && !record.isUncertain) break;
  }
  if (found.length < 2) return found[0];
  const codes = new Map(found.map((term) => codeOf(term, use)).map((code) => [code.js, code]));
  return [...codes.values()].reduceRight((rest, code) => orElse(code, rest));
}

export function recordsNamed(records: EarlierStep[], name: string): EarlierStep[] {
  const all = records.filter((record) => canonicalName(record.name) === canonicalName(name));
  return all.some(({ isInCalledTask }) => !isInCalledTask) ? all.filter(({ isInCalledTask }) => !isInCalledTask) : all;
}

/** The outputs of the steps inside a block or a task count as its own, and each is also there under its step's name. */
export function fieldOfInnerSteps(
  records: EarlierStep[],
  key: string,
  use: Use,
  place: WorkflowPlace,
): Term | undefined {
  const inner = recordsNamed(records, key);
  return (
    latestField(
      records.filter(({ outputs }) => outputs.includes(key)),
      key,
      use,
    ) ?? (inner.length > 0 ? stepNamespace(inner, key, place) : undefined)
  );
}

function stepNamespace(records: EarlierStep[], name: string, place: WorkflowPlace): Namespace {
  const outputs = [...new Set(records.flatMap((record) => record.outputs))];
  const space: Namespace = {
    name: `steps.${name}`,
    get(key, use) {
      const found = latestField(records, key, use) ?? (key === 'outputs' ? space : undefined);
      if (!found && !use.guarded)
        place.translation.warn(
          `the step \`${name}\` has no output \`${key}\`, so this is empty`,
          suggestion(key, outputs, 'add it to the `outputs` of that step'),
          use.at,
        );
      return found ?? MISSING;
    },
    whole: (use) =>
      records.at(-1)?.whole?.(use) ?? tableOf(new Map(outputs.map((key) => [key, codeOf(space.get(key, use), use)]))),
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
const callersStep = (name: string, task: TranslatedTask, { translation }: WorkflowPlace): Namespace => ({
  name: `steps.${name}`,
  get(key) {
    const input = translation.freeName(`${name}_${key}`);
    task.fromCallersSteps.set(input, [name, key]);
    return variableOf(input, { kind: 'any', maybe: true });
  },
});

export const stepsNamespace = (place: WorkflowPlace): Namespace => ({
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
    if (!use.guarded) place.translation.warn(`no step named \`${name}\` has run here, so this is empty`, help, use.at);
    return MISSING;
  },
});
