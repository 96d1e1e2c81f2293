import type { RunArguments } from '../../runtime/cli/arguments.ts';
import { runOptions } from '../../runtime/cli/run-options.ts';
import type { RunOptions } from '../../runtime/options.ts';
import type { Program } from '../../runtime/program/index.ts';
import type { Scenario, ScenarioChoice } from './scenario.ts';

/** A command line that asks for an interactive view. */
export interface ViewRequest {
  /** It has no `file` when none was named and there is no default one. */
  choice: Partial<ScenarioChoice>;
  /** Without FILE, and with its variable files already read into `choice.inputs`. */
  parsed: RunArguments;
}

/** What the command line says about each run of this scenario. */
export const requestedOptions = (
  { parsed }: ViewRequest,
  { inputs }: Scenario,
  program: Program,
): Promise<Omit<RunOptions, 'folder'>> =>
  // A form asks for what is missing, so standard input is never waited for.
  runOptions(
    { ...program, commandLine: program.commandLine && { ...program.commandLine, inputsOnStdin: false } },
    { ...parsed, vars: inputs },
  );
