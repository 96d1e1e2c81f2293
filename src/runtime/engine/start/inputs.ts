import type { Entry, Input } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { allExpressions, inputsOf, promptsOf } from '../../../program/walk.ts';
import { UnknownValue } from '../../../values/context.ts';
import { RunError, UsageError } from '../../../values/errors.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import { nearest } from '../../../values/nearest.ts';
import { secretsOfInput } from '../../../values/secrets/parts.ts';
import type { Value } from '../../../values/value.ts';
import { givenValue } from '../../inputs/given.ts';
import { resolveInputs } from '../../inputs/resolve.ts';
import { acceptInput } from '../accept-input.ts';
import type { Frame, Run } from '../frame.ts';
import { valueIn } from '../frame-values.ts';

/**
 * Settles the inputs of the file and of the entry point, each in its frame. `beforeDefaults` runs once all
 * others are known: an env file's path may come from an input, and a default from an env file.
 */
export async function settleInputs(
  inputFrames: Map<Input, Frame>,
  run: Run,
  beforeDefaults: () => Promise<void>,
  isRefused = false,
): Promise<RunError[]> {
  const sources = { given: run.givenInputs(), env: run.options.env, ask: run.ask, signal: run.signal };
  const defaulted = new Set<Input>();
  for (const [input, frame] of inputFrames) {
    const fallback = input.default;
    const supplied = givenValue(input, sources);
    run.addSecret(secretsOfInput(input, supplied?.value));
    if (!fallback || supplied) continue;
    defaulted.add(input);
    frame.scope.declare(input.name, () => acceptInput(input, valueIn(frame, fallback), frame));
  }
  const store = (input: Input, value: Value): void => {
    run.addSecret(secretsOfInput(input, value));
    inputFrames.get(input)?.scope.declare(input.name, value);
  };
  const hasCommand = (input: Input): boolean =>
    input.command !== undefined && !input.default && !givenValue(input, sources);
  const commanded = [...inputFrames].filter(([input]) => hasCommand(input));
  const commands = commanded.length > 0 ? run.inputCommands : undefined;
  for (const [input, frame] of commanded) commands?.holdBack(input, frame);
  const others = [...inputFrames.keys()].filter((input) => !defaulted.has(input) && !hasCommand(input));
  const faults = await resolveInputs(others, sources, store);
  // A command might ask for a passphrase for nothing.
  if (commands && isRefused) return faults;
  if (faults.length === 0) await beforeDefaults();
  if (faults.length === 0 && commands) faults.push(...(await commands.settleByCommands(commanded)));
  const isSound = faults.length === 0;
  for (const input of defaulted) {
    // A default that reads a bad input would only repeat that fault.
    if (!isSound && allExpressions(input).some(({ kind }) => kind === 'variable')) continue;
    try {
      inputFrames.get(input)?.scope.get(input.name);
    } catch (error) {
      if (error instanceof UnknownValue) continue;
      if (!(error instanceof RunError)) throw error;
      faults.push(new UsageError(`the default of ${input.written} cannot be used: ${error.message}`, error.help));
    }
  }
  return faults;
}

/** A misspelt name must not leave a default in force in silence. */
export function strayInputs(entry: Entry, { program, options }: Run): UsageError[] {
  if (!options.inputs?.length) return [];
  const prompts = promptsOf(entry);
  const taken = [...program.inputs, ...inputsOf(entry), ...prompts];
  const stray = ({ name, origin }: GivenInput): UsageError[] => {
    const matches = (declared: { name: string }): boolean => declared.name === canonicalName(name);
    if (taken.some(matches)) return [];
    if (program.variables.some(matches)) {
      const help = `build again with --var ${name}=…, or move it to [variables.required] with its value as the default`;
      return [
        new UsageError(`${name} (from ${origin}) is a defined variable, fixed when the scenario was compiled`, help),
      ];
    }
    const owner = program.entries.find((other) => inputsOf(other).some(matches));
    // One variable file may serve several entry points.
    if (owner)
      return origin.startsWith('-')
        ? [new UsageError(`${name} is an input of the entry point ${owner.name} only`)]
        : [];
    const near = nearest(
      name,
      taken.map(({ written }) => written),
    );
    return [
      new UsageError(
        `there is no input named ${name} (from ${origin})`,
        near ? `did you mean ${near}?` : '--help lists the inputs',
      ),
    ];
  };
  return options.inputs.flatMap(stray);
}
