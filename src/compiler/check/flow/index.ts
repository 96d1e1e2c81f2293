import type { Program } from '../../../program/index.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Reads } from '../contracts.ts';
import { checkHosts } from './hosts/definitions.ts';
import { Fleet } from './hosts/fleet.ts';
import { Scope } from './names/scope.ts';
import { Unresolved } from './names/unresolved.ts';
import { Usage } from './names/usage.ts';
import { ALWAYS } from './paths/logic.ts';
import { Paths } from './paths/paths.ts';
import { Unknowns } from './paths/unknowns.ts';
import type { Analysis, FlowOptions, Place } from './place.ts';
import { declareRoot } from './root.ts';
import { walkEntry } from './steps/entry.ts';

/**
 * Proves that every name exists and has a value where it is read, and that every host selector matches.
 * It completes the Program in place: built-ins, `keeps`, `requires` and `secret`.
 */
export function analyseFlow(program: Program, options: FlowOptions, diagnostics: Diagnostics): Reads {
  // A part that was refused earlier may have held the only use of a name.
  const seesEveryUse = !options.incomplete && !diagnostics.hasErrors;
  const paths = new Paths();
  const root = new Scope('root');
  const analysis: Analysis = {
    program,
    options,
    diagnostics,
    paths,
    root,
    server: new Scope('server', root),
    reads: new Map(),
    unknowns: new Unknowns(paths.logic),
    fleet: new Fleet(program, paths),
    usage: new Usage(),
    unresolved: new Unresolved(),
  };
  const place: Place = { analysis, scope: root, when: ALWAYS, env: [], tested: [] };
  declareRoot(place);
  checkHosts(place);
  for (const entry of program.entries) walkEntry(entry, false, place);
  for (const entry of options.unreached) walkEntry(entry, true, place);

  analysis.unresolved.report();
  for (const name of options.spliced) analysis.usage.excuse(name);
  if (seesEveryUse) analysis.usage.report(diagnostics);
  return analysis.reads;
}
