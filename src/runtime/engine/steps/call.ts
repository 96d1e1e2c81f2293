import type { Call } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import type { Value } from '../../../values/value.ts';
import { acceptInput } from '../accept-input.ts';
import { calleeFrame, type Frame } from '../frame.ts';
import { declareAll, knownValueIn, valueIn, withEnv } from '../frame-values.ts';
import { type Outcome, stopsRun } from '../outcome.ts';
import { runSteps } from './list.ts';

export function runCall(call: Call, caller: Frame): Promise<Outcome> {
  const frame = calleeFrame(caller);
  const given = new Map(call.with.map(({ name, value }) => [name, knownValueIn(caller, value)]));
  for (const input of call.inputs) {
    const value = given.get(input.name);
    const accept = (): Value =>
      acceptInput(input, (value as Value) ?? (input.default && valueIn(frame, input.default)), frame);
    frame.scope.declare(input.name, value instanceof UnknownValue ? value : accept);
  }
  // Defaults may read one another, so they are declared lazily; a bad one must still fail before the first step.
  for (const { name } of call.inputs) knownValueIn(frame, { kind: 'variable', name });
  return runSequence(call, frame);
}

/** Runs a table sequence in a frame that holds its inputs. */
export async function runSequence(call: Call, withInputs: Frame): Promise<Outcome> {
  await withInputs.run.facts?.gatherFor([call.variables, call.env], withInputs);
  declareAll(withInputs, call.variables);
  const ownEnv = call.env.filter(({ name }) => !withInputs.env.isPinned(name));
  const frame = withEnv(withInputs, withInputs.env.enclosed(), ownEnv);
  const outcome = await runSteps(call.steps, frame);
  if (stopsRun(outcome) || !call.returns) return outcome;
  await frame.run.facts?.gatherFor(call.returns, frame);
  const value = knownValueIn(frame, call.returns);
  return value instanceof UnknownValue
    ? { ...outcome, status: 'planned', isValueUnknown: true }
    : { ...outcome, value };
}
