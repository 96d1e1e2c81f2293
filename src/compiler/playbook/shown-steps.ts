import type { Program, Step } from '../../program/index.ts';

/** For a listing only: each task of a playbook's outline goes by its module, as an operation goes by its name. */
export function withModulesNamed(program: Program): Program {
  if (!program.playbook) return program;
  const entries = program.entries.map((entry) => ({
    ...entry,
    body: { ...entry.body, steps: entry.body.steps.map(named) },
  }));
  return { ...program, entries };
}

function named(step: Step): Step {
  const { body, onFail, finally: last } = step;
  if (body.action === 'print' && body.text.kind === 'literal')
    return { ...step, body: { action: 'operation', operation: `${body.text.value}`, fields: [] } };
  if (body.action !== 'steps') return step;
  return {
    ...step,
    body: { ...body, steps: body.steps.map(named) },
    onFail: onFail?.map(named),
    finally: last?.map(named),
  };
}
