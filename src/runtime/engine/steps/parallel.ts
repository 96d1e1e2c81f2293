import type { Parallel, Step } from '../../../program/index.ts';
import { toCount } from '../../../values/settings.ts';
import type { Environment } from '../../env/environment.ts';
import { type Frame, withPrefix } from '../frame.ts';
import { optionIn } from '../frame-values.ts';
import { combine, failed, type Outcome, stopsRun } from '../outcome.ts';
import { reportLeftOut } from './left-out.ts';
import { runStep } from './list.ts';

/** Starts each step once those it needs have finished. After a failure nothing new starts and running steps finish. */
export async function runParallel({ steps, maxParallel }: Parallel, frame: Frame): Promise<Outcome> {
  const { goesOnAfterFailure, mostAtOnce } = frame.run.performer;
  const limit = optionIn(frame, maxParallel, toCount, 'max_parallel') ?? steps.length;
  const waiting = new Set(steps);
  const running = new Set<Promise<void>>();
  const finished = new Map<string, Outcome>();
  let hasStopped = false;

  const start = (step: Step): void => {
    waiting.delete(step);
    const prefix = limit > 1 ? withPrefix(frame, step.name ?? step.id) : frame.prefix;
    const run = (env: Environment): Promise<Outcome> => runStep(step, { ...frame, prefix, env });
    const done = (limit > 1 ? frame.env.isolated(run) : run(frame.env)).then((outcome) => {
      running.delete(done);
      finished.set(step.id, outcome);
      hasStopped ||= stopsRun(outcome) && !goesOnAfterFailure && !frame.replayed;
    });
    running.add(done);
  };

  for (;;) {
    for (const step of waiting) {
      if (hasStopped || frame.signal.aborted || running.size >= Math.min(limit, mostAtOnce)) break;
      if (step.needs?.every((id) => finished.has(id)) ?? true) start(step);
    }
    if (running.size === 0) break;
    await Promise.race(running);
  }
  const outcomes = [...finished.values()];
  if (waiting.size > 0 && !hasStopped) outcomes.push(failed(frame.signal.reason, frame.parent));
  const whole = combine(outcomes);
  if (whole.faults.length > 0) reportLeftOut([...waiting], frame);
  return whole;
}
