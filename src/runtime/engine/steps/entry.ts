import type { Entry } from '../../../program/index.ts';
import { calleeFrame, type Frame } from '../frame.ts';
import { failed, type Outcome } from '../outcome.ts';
import { runSequence } from './call.ts';
import { runCleanup } from './cleanup.ts';
import { runSteps } from './list.ts';

/** An entry point's steps, and then its `on-fail` and `finally`. The frame holds its inputs. */
export async function runEntry(entry: Entry, withInputs: Frame): Promise<Outcome> {
  const { body } = entry;
  const frame = { ...withInputs, env: withInputs.env.enclosed() };
  if (body.action === 'steps') return runCleanup(entry, await runSteps(body.steps, frame), frame);
  return runCleanup(entry, await runSequence(body, frame).catch(failed), calleeFrame(frame.run.root));
}
