import { draftOf, valueNode } from '../go-template/document.ts';
import { finishedSteps } from '../go-template/tidy.ts';
import { tableOf } from '../go-template/values/combine.ts';
import { variableOf } from '../go-template/values/value.ts';
import { variable } from '../kit/expr.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { templateAt } from '../kit/template.ts';
import type { TranslatedTask } from './context/task.ts';
import type { WorkflowTranslation } from './context/translation.ts';

/** An entry point that returns a value prints only that, so the steps of such a task go into a private sequence. */
const returningSequence = ({ sequence, isPrivate, returns }: TranslatedTask): string =>
  isPrivate || returns.size === 0 ? sequence : `${sequence}.outputs`;

export function sequencesOf(translation: WorkflowTranslation): Map<string, Draft> {
  const { calls, refusals, tasks } = translation;
  for (const { caller, callee, with: given, capture, sequence } of calls) {
    for (const name of callee.needs) {
      caller.needs.add(name);
      given.set(name, templateAt(sequence.span, variable(name)));
    }
    if (capture.name) Object.assign(sequence, { value: returningSequence(callee), text: returningSequence(callee) });
  }
  const used = new Set(tasks.filter(({ isPrivate }) => !isPrivate));
  for (const task of used)
    for (const { caller, callee } of calls)
      if (caller === task && !refusals.stepsInsteadOf(task.sequence)) used.add(callee);
  const isCaptured = (task: TranslatedTask): boolean =>
    calls.some(
      ({ caller, callee, capture }) =>
        callee === task && capture.name && used.has(caller) && !refusals.stepsInsteadOf(caller.sequence),
    );
  return new Map(
    tasks.filter((task) => used.has(task)).flatMap((task) => sequencesFor(task, isCaptured(task), translation)),
  );
}

function sequencesFor(task: TranslatedTask, isCaptured: boolean, { refusals }: WorkflowTranslation): [string, Draft][] {
  const { sequence, description, isPrivate } = task;
  const instead = refusals.stepsInsteadOf(sequence);
  if (instead) return [[sequence, { description, steps: instead }]];
  const declared = [
    ...task.parameters.values(),
    ...[...task.needs].map((name) => ({ name, isRequired: true })),
    ...[...task.fromCallersSteps.keys()].map((name) => ({ name, isRequired: false })),
  ];
  const inputs = unlessEmpty(
    new Map(declared.map(({ name, isRequired }) => [name, { type: 'any', optional: !isRequired || undefined }])),
  );
  const body: DraftTable = {
    inputs,
    variables: unlessEmpty(task.variables),
    env: task.env && unlessEmpty(task.env),
    steps: finishedSteps(task.steps ?? [], task.at),
  };
  if (!isCaptured) return [[sequence, { description, private: isPrivate || undefined, ...body }]];
  const inner = { description, private: true, ...body, returns: draftOf(tableOf(task.returns), task.at) };
  if (isPrivate) return [[sequence, inner]];
  const given = new Map(
    declared.map(({ name, isRequired }) => [
      name,
      valueNode(variableOf(name, { kind: 'any', maybe: !isRequired }), task.at),
    ]),
  );
  return [
    [sequence, { description, inputs, steps: [{ sequence: returningSequence(task), with: unlessEmpty(given) }] }],
    [returningSequence(task), { ...inner, description: undefined }],
  ];
}
