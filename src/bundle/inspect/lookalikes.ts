import { printPart } from '../../compiler/emit/node/print.ts';
import { visible } from '../../compiler/emit/visible.ts';
import type { Program } from '../../program/index.ts';
import { isExpr, stepsIn } from '../../program/walk.ts';
import { section } from '../header.ts';
import { fieldLines, SECRET } from './plan.ts';

/** A step, an entry point or a setting, without the steps that it holds. */
interface ComparedPart {
  /** As the plan has it, which is made to be read, and so is the same for some parts that differ. */
  shown: string;
  exact: string;
}

/** What a step gets from its place among the others. */
const FROM_ITS_PLACE = new Set(['id', 'keeps', 'requires']);

/** Gives a function that lists, in its exact form, each part of a program that reads like a different part of any. */
export function findLookalikes(programs: Program[]): (program: Program) => string[] {
  const secrets = new Map<unknown, number>();
  const parts = new Map(programs.map((program) => [program, partsOf(program, secrets)]));
  const forms = new Map<string, Set<string>>();
  for (const { shown, exact } of [...parts.values()].flat())
    forms.set(shown, (forms.get(shown) ?? new Set<string>()).add(exact));
  return (program) =>
    section(
      'Exact forms of parts that read alike:',
      (parts.get(program) ?? []).flatMap(({ shown, exact }) => (forms.get(shown)?.size === 1 ? [] : exact.split('\n'))),
    );
}

function partsOf({ entries: written, playbook, ...settings }: Program, secrets: Map<unknown, number>): ComparedPart[] {
  // A playbook's plan is exact already, and its steps never run.
  const entries = playbook ? [] : written;
  const compared = (part: object, shownPart = part): ComparedPart => ({
    shown: visible(fieldLines(shownPart).join('\n')),
    exact: printPart(part),
  });
  const own = (part: object): Record<string, unknown> => ownData(part, secrets) as Record<string, unknown>;
  const { name, description, environment, ...others } = own(settings);
  const eachSetting = Object.entries(others).flatMap(([key, value]): object[] =>
    Array.isArray(value) ? value.map((item) => ({ [key]: [item] })) : [{ [key]: value }],
  );
  // The plan has no label or description of these, so all that differ only there read alike.
  return [
    compared({ name, description, environment }, {}),
    ...eachSetting.map((setting) => compared(setting)),
    ...entries.map(own).map((entry) => compared(entry, { entry: entry.name })),
    ...stepsIn(...entries)
      .map(own)
      .map((step) => compared(step, { steps: [step] })),
  ];
}

/** A copy with no places, types or inner steps. A secret becomes a number that only tells it from the others. */
function ownData(value: unknown, secrets: Map<unknown, number>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.filter((item) => !isStep(item)).map((item) => ownData(item, secrets));
  const fields = Object.entries(value).flatMap(([key, field]) => {
    if ((key === 'at' && typeof field?.line === 'number') || (isStep(value) && FROM_ITS_PLACE.has(key))) return [];
    const isSecret = SECRET.test(key) || (key === 'value' && 'secret' in value && value.secret === true);
    if (!isSecret || !isExpr(field) || field.kind !== 'literal') return [[key, ownData(field, secrets)]];
    if (!secrets.has(field.value)) secrets.set(field.value, secrets.size + 1);
    return [[key, { kind: 'literal', value: `*** (secret ${secrets.get(field.value)})` }]];
  });
  return Object.fromEntries(fields);
}

const isStep = (value: unknown): boolean => typeof Object(value).id === 'string' && 'body' in Object(value);
