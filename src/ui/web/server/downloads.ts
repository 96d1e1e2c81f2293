import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { buildBundle } from '../../../bundle/build.ts';
import { section } from '../../../bundle/header.ts';
import { contentLines } from '../../../bundle/summary.ts';
import { compile } from '../../../compiler/compile.ts';
import { visible } from '../../../compiler/emit/visible.ts';
import type { Program } from '../../../program/index.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import { renderJunit } from '../../../runtime/report/junit.ts';
import { renderJsonReport } from '../../../runtime/report/recorder.ts';
import { UsageError } from '../../../values/errors.ts';
import type { WatchedRun } from '../../model/run/controller.ts';
import { FormVault } from '../../model/scenario/form-vault.ts';
import type { ScenarioChoice } from '../../model/scenario/scenario.ts';
import type { Api, Download } from '../api.ts';
import { problemsOf } from './views/problems.ts';

/** An executable is too large to pass through the page. */
export const OFFERED_TARGETS = ['node', 'sh'];

export function reportOf({ state, recorder: { report } }: WatchedRun, format = 'json'): Download {
  if (!state.result) throw new UsageError('the run has not ended yet');
  const [extension, text] = format === 'junit' ? ['xml', renderJunit(report)] : ['json', renderJsonReport(report)];
  return { name: `${report.scenario}-report.${extension}`, base64: Buffer.from(text).toString('base64') };
}

/** What `scc build` would write for this file and environment: no inputs of the form go in, and no secrets. */
export async function bundleOf(
  choice: ScenarioChoice,
  target: string | undefined,
  flags: RunArguments['flags'],
): Promise<ReturnType<Api['bundle']>> {
  if (target === 'exe') throw new UsageError('an executable is too large for this page', 'make it with scc build');
  const { file, environment, from, composition, inventories } = choice;
  const { program, folder, diagnostics, loaded, playbookFiles } = await compile(file, {
    env: environment,
    from,
    composition,
    inventories,
    vault: new FormVault(choice.vault, choice.vaultPasswords),
    leavesSiteToRun: true,
  });
  // The page shows the scenario's own warnings already.
  const known = new Set(diagnostics.list().map((each) => JSON.stringify(each)));
  const output = await mkdtemp(join(tmpdir(), 'scc-web-'));
  try {
    const bundle = program && (await buildBundle({ program, folder, diagnostics, playbookFiles }, { target, output }));
    const problems = problemsOf(
      diagnostics.list().filter((each) => !program || !known.has(JSON.stringify(each))),
      loaded?.document,
    );
    if (!bundle) return { problems };
    if (bundle.manifest.payloadFile)
      throw new UsageError('this bundle comes with a second file for its payload', 'make both with scc build');
    const notes = [...contentLines(bundle.manifest), ...givenLines(program, choice, flags)].map(visible);
    return { file: { name: basename(bundle.path), base64: await readFile(bundle.path, 'base64') }, problems, notes };
  } finally {
    await rm(output, { recursive: true, force: true });
  }
}

/** What became of the things that the page was given. No value is shown, since one may be a secret. */
function givenLines(
  program: Program,
  { inputs = [], inventories = [] }: ScenarioChoice,
  flags: RunArguments['flags'],
): string[] {
  const readsInventory = program.site !== undefined || program.playbook !== undefined;
  const lines = [
    ...inputs.map(({ name, origin }) => `${name}: from ${origin}`),
    ...(flags['env-file'] ?? []).map((path) => `${path}: from --env-file`),
    ...(readsInventory ? inventories : []).map((path) => `${path}: give it with -i where the bundle runs`),
    ...(inputs.length > 0 && !program.playbook ? ['help: to build a value in, use scc build --var NAME=VALUE'] : []),
  ];
  return [
    ...section('hosts built in from:', readsInventory ? [] : inventories),
    ...section('given to this page, and not in the bundle:', [...new Set(lines)]),
  ];
}
