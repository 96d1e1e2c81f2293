import { draftOf, valueNode } from '../go-template/document.ts';
import { finishedSteps, tidySteps } from '../go-template/tidy.ts';
import { tableOf } from '../go-template/values/combine.ts';
import { variableOf } from '../go-template/values/value.ts';
import { variable } from '../kit/expr.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { templateAt } from '../kit/template.ts';
import type { WorkflowPlace } from './context/place.ts';
import type { TranslatedTask } from './context/task.ts';
import { MASK_SEQUENCE } from './secret-task.ts';
import { fetchSecrets } from './secrets.ts';

/**
 * An entry point that returns a value prints only that, and one that needs secrets fetches them, which a call of it must not
 * do again. So the steps of such a task go into a private sequence.
 */
const innerSequence = ({ sequence, isPrivate, returns, secrets }: TranslatedTask): string =>
  isPrivate || returns.size + secrets.size === 0 ? sequence : `${sequence}.outputs`;

export function sequencesOf(top: WorkflowPlace): Map<string, Draft> {
  const { calls, refusals, tasks } = top.translation;
  for (const { caller, callee, with: given, capture, sequence } of calls) {
    for (const name of callee.needs) {
      caller.needs.add(name);
      given.set(name, templateAt(sequence.span, variable(name)));
    }
    for (const [name, secret] of callee.secrets) {
      caller.secrets.set(name, secret);
      given.set(name, templateAt(sequence.span, variable(name)));
    }
    if (capture.name || callee.secrets.size > 0)
      Object.assign(sequence, { value: innerSequence(callee), text: innerSequence(callee) });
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
  const sequences = new Map(
    tasks.filter((task) => used.has(task)).flatMap((task) => sequencesFor(task, isCaptured(task), top)),
  );
  const hasTaskSecret = [...used].some(({ secrets }) => [...secrets.values()].some((secret) => 'task' in secret));
  return hasTaskSecret ? sequences.set(MASK_SEQUENCE.name, MASK_SEQUENCE.draft) : sequences;
}

function sequencesFor(task: TranslatedTask, isCaptured: boolean, top: WorkflowPlace): [string, Draft][] {
  const { sequence, description, isPrivate } = task;
  const instead = top.translation.refusals.stepsInsteadOf(sequence);
  if (instead) return [[sequence, { description, steps: instead }]];
  const declared = [
    ...task.parameters.values(),
    ...[...task.needs].map((name) => ({ name, isRequired: true })),
    ...[...task.fromCallersSteps.keys()].map((name) => ({ name, isRequired: false })),
  ];
  const inputs = declared.map(({ name, isRequired }): [string, Draft] => [
    name,
    { type: 'any', optional: !isRequired || undefined },
  ]);
  const secrets = [...task.secrets.keys()].map((name): [string, Draft] => [name, { secret: true }]);
  const body: DraftTable = {
    inputs: unlessEmpty(new Map([...inputs, ...secrets])),
    variables: unlessEmpty(task.variables),
    env: task.env && unlessEmpty(task.env),
    steps: finishedSteps(task.steps ?? [], task.at),
  };
  if (!isCaptured && secrets.length === 0)
    return [[sequence, { description, private: isPrivate || undefined, ...body }]];
  const returns = isCaptured ? draftOf(tableOf(task.returns), task.at) : undefined;
  const inner = { description, private: true, ...body, returns };
  if (isPrivate) return [[sequence, inner]];
  const given = new Map<string, Draft>(
    declared.map(({ name, isRequired }) => [
      name,
      valueNode(variableOf(name, { kind: 'any', maybe: !isRequired }), task.at),
    ]),
  );
  const fetching = fetchSecrets(task.secrets, top);
  const call = { sequence: innerSequence(task), with: unlessEmpty(new Map([...given, ...fetching.values])) };
  return [
    [sequence, { description, inputs: unlessEmpty(new Map(inputs)), steps: [...tidySteps(fetching.steps), call] }],
    [innerSequence(task), { ...inner, description: undefined }],
  ];
}
