import type { PlannedStep } from '../../program/plan.ts';
import type { Masker } from '../../values/secrets/masker.ts';
import type { Failure, RunEvent, RunResult, StepRun } from '../events.ts';

/** Output is masked earlier, as a stream, since a secret may be split across writes. */
export function maskEvent(event: RunEvent, masker: Masker): RunEvent {
  if (event.type === 'run_started') return { ...event, plan: maskPlan(event.plan, masker) };
  if (event.type === 'run_finished') return { ...event, ...maskResult(event, masker) };
  if (event.type === 'log') {
    const texts = { message: masker.mask(event.message), diff: event.diff && masker.mask(event.diff) };
    const reversal = event.reversal && { ...event.reversal, message: masker.mask(event.reversal.message) };
    return { ...event, step: event.step && maskStep(event.step, masker), ...texts, ...(reversal && { reversal }) };
  }
  const step = maskStep(event.step, masker);
  switch (event.type) {
    case 'step_started':
      return { ...event, step, detail: event.detail && masker.mask(event.detail) };
    case 'output':
      return { ...event, step };
    case 'transfer':
      return { ...event, step, path: masker.mask(event.path) };
    case 'retry':
      return { ...event, step, error: maskFailure(event.error, masker) };
    case 'step_finished': {
      const changes = event.changes?.map((change) => masker.mask(change));
      const reason = event.reason && masker.mask(event.reason);
      return { ...event, step, changes, reason, error: event.error && maskFailure(event.error, masker) };
    }
  }
}

export const maskResult = (result: RunResult, masker: Masker): RunResult => ({
  ...result,
  errors: result.errors.map((error) => maskFailure(error, masker)),
  value: masker.maskValue(result.value),
});

// A label is the start of the command, which may spell a secret out.
const maskStep = (step: StepRun, masker: Masker): StepRun => ({
  ...step,
  label: masker.mask(step.label),
  item: step.item && masker.mask(step.item),
  prefix: step.prefix && masker.mask(step.prefix),
});

const maskPlan = (plan: PlannedStep[], masker: Masker): PlannedStep[] =>
  plan.map((step) => ({ ...step, label: masker.mask(step.label), children: maskPlan(step.children, masker) }));

const maskFailure = ({ message, help, step, stack }: Failure, masker: Masker): Failure => ({
  message: masker.mask(message),
  help: help && masker.mask(help),
  step: step && maskStep(step, masker),
  stack: stack && masker.mask(stack),
});
