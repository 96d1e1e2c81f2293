import type { Input } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { convertInput } from '../../values/input.ts';
import type { Value } from '../../values/value.ts';
import type { StepRun } from '../events.ts';
import type { Ask } from '../options.ts';
import { type GivenSources, givenValue } from './given.ts';

export interface InputSources extends GivenSources {
  ask?: Ask;
  signal?: AbortSignal;
  /** The `prompt` step that asks. */
  step?: StepRun;
}

/** Stores given values, then answers, and returns every fault. An input that takes its default is the caller's. */
export async function resolveInputs(
  inputs: Input[],
  sources: InputSources,
  store: (input: Input, value: Value) => void,
): Promise<RunError[]> {
  const faults: RunError[] = [];
  const settle = async (input: Input, find: () => Value | Promise<Value>): Promise<void> => {
    try {
      store(input, await find());
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      faults.push(error);
    }
  };
  const ungiven: Input[] = [];
  for (const input of inputs) {
    const given = givenValue(input, sources);
    if (given) await settle(input, () => convertInput(input, given.value, { ...given, home: sources.env.HOME }));
    else ungiven.push(input);
  }
  for (const input of ungiven) {
    // Nobody should answer questions for a run that is already refused.
    const ask = faults.length === 0 ? sources.ask : undefined;
    await settle(input, () => (input.optional ? undefined : askInput(input, { ...sources, ask })));
  }
  return faults;
}

/** Asks until the answer fits. With nobody to ask, says how to give the value. */
export async function askInput(
  input: Input,
  { ask, env, signal, step }: InputSources,
  preset?: { value: Value; shown: string },
): Promise<Value> {
  if (!ask) throw missing(input);
  for (let problem: string | undefined; ; ) {
    const question = { about: 'input', input, fallback: preset?.shown, problem, askedBy: step } as const;
    const answer = (await ask(question, signal)) || preset?.value;
    try {
      return convertInput(input, answer, { home: env.HOME });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      problem = error.message;
    }
  }
}

function missing({ name, written, label, secret, choices }: Input): RunError {
  const variable = `SCC_VAR_${name.toUpperCase()}`;
  const ways = secret ? variable : `--var ${written}=${choices?.join('|') ?? 'VALUE'}, ${variable}`;
  return new RunError(
    `input ${written}${label ? ` (${label})` : ''} has no value`,
    `give it with ${ways} or --var-file`,
  );
}
