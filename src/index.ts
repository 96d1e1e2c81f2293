import type { Bundle, BundleOptions } from './bundle/build.ts';
import { refusalFor } from './cli/refusal.ts';
import type { CompileOptions } from './compiler/compile.ts';
import { type Diagnostic, judged } from './compiler/diagnostics/diagnostics.ts';
import type { RunResult } from './runtime/events.ts';
import type { RunOptions } from './runtime/options.ts';
import type { GivenInput } from './values/given-input.ts';
import type { Table } from './values/value.ts';

export type { Manifest } from './bundle/manifest.ts';
export type { Diagnostic } from './compiler/diagnostics/diagnostics.ts';
export type { Listener, RunEvent, RunResult, StepRun } from './runtime/events.ts';
export type { Ask, Question } from './runtime/options.ts';

export interface ScenarioOptions {
  /** What relative paths start from; the process's working directory by default. */
  cwd?: string;
  /** The name of an entry of `[environments]`, as `--env` takes. */
  environment?: string;
  /** The file's format, if its shape does not tell: `native`, or another tool's name. With `resume`, a step. */
  from?: string;
  /** As `--var`. */
  vars?: Table;
  /** As `--strict`: warnings are errors. */
  strict?: boolean;
  /** As `-i`. */
  inventories?: string[];
}

/** With a `target`, what that target cannot do is reported too. */
export type CheckOptions = ScenarioOptions & Pick<BundleOptions, 'target'>;

export interface CheckResult {
  /** False when any diagnostic is an error. */
  ok: boolean;
  diagnostics: Diagnostic[];
}

export type BuildOptions = ScenarioOptions & BundleOptions;

/** Only a build that is `ok` has the bundle's `path`, `files` and `manifest`. */
export type BuildResult = CheckResult & Partial<Bundle>;

export type InterpretOptions = ScenarioOptions & Partial<Omit<RunOptions, 'folder' | 'payload' | 'inputs'>>;

export type InterpretResult = RunResult & CheckResult;

/** Finds a scenario's mistakes, and runs nothing. */
export async function check(file: string, options: CheckOptions = {}): Promise<CheckResult> {
  const { checkFile } = await import('./bundle/check-file.ts');
  const found = await checkFile(file, { ...compileOptions(options), target: options.target });
  const diagnostics = judged(found, options.strict);
  return { ok: diagnostics.every(({ severity }) => severity !== 'error'), diagnostics };
}

/** Writes a scenario's bundle, or nothing when it has errors. Rejects when the bundle cannot be written or signed. */
export async function build(file: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { compile } = await import('./compiler/compile.ts');
  const { buildBundle } = await import('./bundle/build.ts');
  const { program, folder, diagnostics, playbookFiles } = await compile(file, compileOptions(options));
  const bundle = program && (await buildBundle({ program, folder, diagnostics, playbookFiles }, options));
  return { ok: bundle !== undefined, diagnostics: judged(diagnostics.list(), options.strict), ...bundle };
}

/** Compiles a scenario in memory and runs it. It prints nothing: `listener` gets the run's events. */
export async function interpret(file: string, options: InterpretOptions = {}): Promise<InterpretResult> {
  const { compileToRun } = await import('./compiler/interpretable.ts');
  const { runProgram } = await import('./runtime/run.ts');
  const { cwd = process.cwd(), env = process.env, environment, vars } = options;
  const compilation = await compileToRun(file, {
    cwd,
    env: environment,
    from: options.resume ? undefined : options.from,
    entry: options.entry,
    runInputs: givenInputs(vars),
    inventories: options.inventories,
    leavesSiteToRun: true,
  });
  const { program, folder, runInputs: inputs } = compilation;
  const diagnostics = judged(compilation.diagnostics.list(), options.strict);
  const result: RunResult =
    program && diagnostics.every(({ severity }) => severity !== 'error')
      ? await runProgram(program, {
          ...options,
          cwd,
          env,
          folder,
          inputs,
          from: options.resume ? options.from : undefined,
        })
      : refusalFor(diagnostics);
  return { ...result, ok: result.status === 'ok', diagnostics };
}

const givenInputs = (vars: Table = {}): GivenInput[] =>
  Object.entries(vars).map(([name, value]) => ({ name, value, origin: 'vars' }));

const compileOptions = ({ cwd, environment, from, vars, inventories }: ScenarioOptions): CompileOptions => ({
  cwd,
  env: environment,
  from,
  vars: givenInputs(vars),
  inventories,
});
