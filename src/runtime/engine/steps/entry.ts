import type { Entry } from '../../../program/index.ts';
import { calleeFrame, type Frame } from '../frame.ts';
import { failed, type Outcome } from '../outcome.ts';
import { runCleanup } from './cleanup.ts';
import { runSteps } from './list.ts';

/** An entry point's steps, its handlers, and then its `on-fail` and `finally`. The frame holds its inputs. */
export async function runEntry(entry: Entry, withInputs: Frame): Promise<Outcome> {
  const { body } = entry;
  const frame = { ...withInputs, env: withInputs.env.enclosed() };
  const { handlers, root } = frame.run;
  const done = await (body.action === 'steps'
    ? runSteps(body.steps, frame)
    : (await import('./call.ts')).runSequence(body, frame).catch(failed));
  const handled = (await handlers?.runDue(entry, 'end', done, frame)) ?? done;
  const around = body.action === 'steps' ? frame : calleeFrame(root);
  const cleaned = await runCleanup(entry, handled, around);
  return handlers?.runDue(entry, 'close', cleaned, around) ?? cleaned;
}
