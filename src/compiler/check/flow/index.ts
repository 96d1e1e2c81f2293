import type { Program } from '../../../program/index.ts';
import { notFetchedYet } from '../../diagnostics/catalogue/remote-modules.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { FlowOptions, Reads } from '../contracts.ts';
import { checkFileDeclarations } from './declarations/file.ts';
import { checkHostDefinitions } from './declarations/hosts.ts';
import { emptyNameLog } from './names/log.ts';
import { ALWAYS } from './paths/logic.ts';
import { Paths } from './paths/paths.ts';
import { Unknowns } from './paths/unknowns.ts';
import { Fleet } from './state/fleet.ts';
import { HiddenWrites } from './state/hidden-writes.ts';
import type { FlowAnalysis, FlowPlace, FlowWatcher } from './state/place.ts';
import { FlowScope } from './state/scope.ts';
import { UnusedNames } from './state/unused-names.ts';
import { walkEntry } from './steps/entry.ts';
import { walkRequirements } from './steps/requirements.ts';
import { reportUnresolved } from './unresolved.ts';

/**
 * Proves that every name exists and has a value where it is read, and that every host selector matches.
 * It completes the Program in place: built-ins, `keeps`, `requires` and `secret`.
 *
 * Each folder builds on those before it: `paths` (formulas for which ways a run goes), `state` (what the walk keeps),
 * `names` (writing and looking up), `expressions`, `declarations` and `steps`.
 */
export function analyseFlow(
  program: Program,
  options: FlowOptions,
  diagnostics: Diagnostics,
  watcher?: FlowWatcher,
): Reads {
  // A part that was refused earlier may have held the only use of a name.
  const lacksModule = diagnostics.list().some(({ code }) => code === notFetchedYet.code);
  const seesEveryUse = !options.incomplete && !lacksModule && !diagnostics.hasErrors;
  const paths = new Paths();
  const root = new FlowScope('root');
  const unknowns = new Unknowns(paths.logic);
  const analysis: FlowAnalysis = {
    program,
    options,
    diagnostics,
    paths,
    root,
    server: new FlowScope('server', root),
    reads: new Map(),
    unknowns,
    fleet: new Fleet(program, paths, unknowns),
    unusedNames: new UnusedNames(),
    hiddenWrites: new HiddenWrites(),
    nameLog: emptyNameLog(),
    watcher,
  };
  const place: FlowPlace = { analysis, scope: root, when: ALWAYS, env: [], tested: [] };
  checkFileDeclarations(place);
  checkHostDefinitions(place);
  walkRequirements(place);
  for (const entry of program.entries) walkEntry(entry, false, place);
  for (const entry of options.unreached) walkEntry(entry, true, place);
  watcher?.onEnd(place);

  reportUnresolved(analysis);
  for (const name of options.spliced) analysis.unusedNames.excuse(name);
  if (seesEveryUse) analysis.unusedNames.report(diagnostics);
  if (seesEveryUse) analysis.hiddenWrites.report(diagnostics);
  return analysis.reads;
}
