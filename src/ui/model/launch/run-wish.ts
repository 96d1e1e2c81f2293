// From the kind of run that an operator wants to the options of that run.

import type { Program } from '../../../program/index.ts';
import { hasPreflight } from '../../../program/preflight.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import { RUN_FLAGS, SITE_FLAGS } from '../../../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../../../usage/playbook-flags.ts';
import { UsageError } from '../../../values/errors.ts';
import { withHistory } from '../form/playbook-form.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';
import { Preview } from './preview.ts';
import { kindOf, RUN_KINDS, type RunKind } from './run-kind.ts';

const SCENARIO_FLAGS = new Set([...RUN_FLAGS, ...SITE_FLAGS].map(({ name }) => name));

export interface WishedRun {
  kind: RunKind;
  program: Program;
  options: RunOptions;
  /** For `check` and `undo-check`. Keep it, to confirm that run with. */
  preview?: Preview;
}

/** What the command line asks for. */
export const kindOfFlags = (flags: RunArguments['flags']): RunKind =>
  kindOf({
    dryRun: 'dry-run' in flags,
    check: 'check' in flags,
    preflight: 'preflight' in flags,
    visit: flags.history ? 'history' : flags.undo && 'undo',
  });

/** Those that the program can do and the command line allows. */
export const offeredKinds = (program: Program | undefined, flags: RunArguments['flags']): RunKind[] =>
  RUN_KINDS[kindOfFlags(flags)].allows.filter((kind) => program && !lackOf(kind, program, flags));

function lackOf(kind: RunKind, program: Program, flags: RunArguments['flags']): string | undefined {
  const { dryRun, preflight, visit } = RUN_KINDS[kind].options;
  if (program.playbook && (dryRun || preflight)) return 'what a playbook does depends on its hosts: make a check';
  if (preflight && !hasPreflight(program)) return 'the scenario has no step on a host';
  if (visit === 'undo' && (flags.only || flags.skip))
    return 'an undo reverses a whole run: start scc without --only and --skip';
  return visit && !program.history && !program.playbook ? 'set `history` to true in the scenario' : undefined;
}

/**
 * `options` are those of the command line and the form, and `shown` is the preview of the run that `apply` or `undo`
 * confirms. Throws a UsageError if the kind is not offered, or if anything has changed since that preview.
 */
export async function wishFor(
  kind: RunKind,
  { scenario, program: opened }: { scenario: OpenedScenario; program: Program },
  options: RunOptions,
  shown?: Preview,
): Promise<WishedRun> {
  const { confirms, options: own } = RUN_KINDS[kind];
  const { flags = {} } = options;
  const program = withHistory(opened, flags, own.visit !== undefined);
  const asked = kindOf(options);
  if (!RUN_KINDS[asked].allows.includes(kind))
    throw new UsageError(
      `scc was started with --${asked.replace('undo-', 'undo --')}, which allows no ${kind}`,
      'start it again without that',
    );
  const lack = lackOf(kind, program, flags);
  if (lack) throw new UsageError(`there is no ${kind} here`, lack);
  const unheeded = !program.playbook && PLAYBOOK_FLAGS.find(({ name }) => flags[name] && !SCENARIO_FLAGS.has(name));
  if (unheeded)
    throw new UsageError(`--${unheeded.name} is for a playbook, and this is a scenario`, 'start scc again without it');

  // `--no-preflight` holds for the runs that would begin with one.
  const preflight = options.preflight === false ? false : undefined;
  const diff = options.diff || kind === 'check';
  const wished: RunOptions = { ...options, dryRun: false, check: false, visit: undefined, preflight, diff, ...own };
  if (confirms) {
    if (shown?.kind !== confirms) throw new UsageError(`${kind} follows a finished ${confirms}, and there is none`);
    return { kind, program, options: await shown.confirm(scenario, wished) };
  }
  if (kind !== 'check' && kind !== 'undo-check') return { kind, program, options: wished };
  const preview = await Preview.begin(kind, scenario, wished);
  return { kind, program, options: { ...wished, ...preview.hooks }, preview };
}
