import { type StepHolder, type StoredProgram, type StoredStep, shownAction } from '../../../../program/procedures.ts';
import { childSteps } from '../../../../program/walk.ts';
import { stepSummary } from '../../../../usage/describe.ts';
import { printable } from '../../../../values/display.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { procedureFunction } from '../steps/procedure-name.ts';
import { quote } from '../words.ts';

const oneLine = (text: string): string => text.replaceAll('%', '%25').replaceAll('\n', '%0A');

/**
 * Writes the table of steps that templates/sh/outline reads; outline.awk there gives its form. `entryFunctions` names
 * the entry points, in order.
 */
export function defineOutline(stored: StoredProgram, entryFunctions: string[], script: ScenarioPart): void {
  const { entries, procedures = [] } = stored;
  const called = new Map(procedures.map(({ name, body }) => [name, body]));

  const innerLines = (holder: StepHolder): string[] => {
    const { body } = holder;
    const call =
      body.action === 'procedure'
        ? [...(body.outside ?? []).map((ids) => `outside ${ids}`), `calls ${procedureFunction(body.procedure)}`]
        : [];
    return [...call, ...childSteps(holder).flatMap((step) => [...linesOf(step), ...innerLines(step)])];
  };
  const linesOf = (step: StoredStep): string[] => {
    const body = (step.body.action === 'procedure' && called.get(step.body.procedure)) || step.body;
    return factsOf({ ...step, body }).map(oneLine);
  };
  const lines = [
    ...entries.flatMap((entry, index) => [`outline ${entryFunctions[index]}`, ...innerLines(entry)]),
    ...procedures.flatMap((procedure) => [`outline ${procedureFunction(procedure.name)}`, ...innerLines(procedure)]),
  ];
  script.define('scenario_outline', 'The steps, for --list, --only, --skip and events.', (code) =>
    code.line(`_outline=${quote(lines.join('\n'))}`),
  );
}

function factsOf(step: StoredStep): string[] {
  const { id, label, name, tags = [], needs, requires = [], body } = step;
  return [
    `step ${id} ${shownAction(body)} ${label}`,
    `listed ${printable(stepSummary(step))}`,
    ...(name === undefined ? [] : [`name ${name}`]),
    ...tags.map((tag) => `tag ${tag}`),
    ...('sequence' in body && body.sequence ? [`sequence ${body.sequence}`] : []),
    ...(needs ? [`needs ${needs}`] : []),
    ...requires.map((required) => `requires ${required.from} ${required.name}`),
  ];
}
