import { canonicalName } from '../../../../program/name.ts';
import { type Code, MISSING, orElse, tableOf, variableOf } from '../../go-template/values/code.ts';
import { codeOf, type Namespace, type Term, type Use } from '../../go-template/values/term.ts';
import { suggestion } from '../../kit/names.ts';
import type { Place } from '../place.ts';
import type { Task } from '../task.ts';

/** What `steps.NAME` gives. */
export interface StepRecord {
  name: string;
  /** It may not have run, or not to its end. */
  isUncertain?: boolean;
  /** It ran inside a task that an earlier step called, so a step of this task with its name comes first. */
  isForeign?: boolean;
  outputs: string[];
  get(key: string, use: Use): Term | undefined;
  /** For a loop, whose outputs are a list. */
  whole?(use: Use): Code;
}

/** Runs a translation whose steps may be skipped or cut short. */
export function asUncertain<Result>({ records }: Place, translate: () => Result): Result {
  const start = records.length;
  const result = translate();
  for (const record of records.slice(start)) record.isUncertain = true;
  return result;
}

/** The field of the latest of these steps that has run. */
export function latest(records: StepRecord[], key: string, use: Use): Term | undefined {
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

export function recordsNamed(records: StepRecord[], name: string): StepRecord[] {
  const all = records.filter((record) => canonicalName(record.name) === canonicalName(name));
  return all.some(({ isForeign }) => !isForeign) ? all.filter(({ isForeign }) => !isForeign) : all;
}

/** The outputs of the steps inside a block or a task count as its own, and each is also there under its step's name. */
export function fromInside(records: StepRecord[], key: string, use: Use, place: Place): Term | undefined {
  const inner = recordsNamed(records, key);
  return (
    latest(
      records.filter(({ outputs }) => outputs.includes(key)),
      key,
      use,
    ) ?? (inner.length > 0 ? stepNamespace(inner, key, place) : undefined)
  );
}

function stepNamespace(records: StepRecord[], name: string, place: Place): Namespace {
  const outputs = [...new Set(records.flatMap((record) => record.outputs))];
  const space: Namespace = {
    name: `steps.${name}`,
    get(key, use) {
      const found = latest(records, key, use) ?? (key === 'outputs' ? space : undefined);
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

function isCallersStep(name: string, { task, workflow: { survey } }: Place): boolean {
  const owners = [...survey.steps].filter(([, names]) => names.has(name)).map(([owner]) => owner);
  const isCalled = survey.calls.some((call) => !call.module && call.task === task?.name);
  return isCalled && owners.length > 0 && !owners.includes(task?.name ?? '');
}

/** A step of a task that calls this one. Each field that is read becomes an input, which every call fills in. */
const callersStep = (name: string, task: Task, { translation }: Place): Namespace => ({
  name: `steps.${name}`,
  get(key) {
    const input = translation.freeName(`${name}_${key}`);
    task.borrowed.set(input, [name, key]);
    return variableOf(input, { kind: 'any', maybe: true });
  },
});

export const stepsNamespace = (place: Place): Namespace => ({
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
