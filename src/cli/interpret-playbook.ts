import { judged } from '../compiler/diagnostics/diagnostics.ts';
import { compileToRun } from '../compiler/interpretable.ts';
import { KEPT_RUNS } from '../compiler/lower/rollback.ts';
import { packageVersion } from '../compiler/package.ts';
import { PLAYBOOK_FORMAT } from '../compiler/playbook/recognise.ts';
import { parsePlaybookArguments, runPlaybookWith } from '../runtime/cli/playbook.ts';
import { LISTING_FLAGS } from '../runtime/playbook/listing.ts';
import type { Flag } from '../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../usage/playbook-flags.ts';
import { UsageError } from '../values/errors.ts';
import { checkViewFlags, openView, VIEW_FLAGS } from './open-view.ts';
import { reportRefusal } from './report-refusal.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { FROM_FLAG, STRICT_FLAG } from './usage.ts';

const FLAGS: Flag[] = [
  ...PLAYBOOK_FLAGS,
  { name: 'keep-history', help: 'Let hosts keep a record of this run, for --history and --undo' },
  { ...FROM_FLAG, choices: [PLAYBOOK_FORMAT] },
  STRICT_FLAG,
  ...VIEW_FLAGS,
];

export async function interpretPlaybook(file: string, argv: string[]): Promise<number> {
  const parsed = parsePlaybookArguments(argv, FLAGS);
  const { flags, words } = parsed;
  if (words.length > 1) throw new UsageError('only one playbook can be named', 'join them with `import_playbook`');
  checkViewFlags(flags);
  const onlyShows = ['help', 'version', ...LISTING_FLAGS].some((name) => flags[name]);
  if ((flags.tui || flags.web) && !onlyShows) {
    const level = flags['log-level'] ?? (flags.verbose && ['debug']);
    const rest = { ...flags, from: undefined, verbose: undefined, 'log-level': level };
    return openView({ file, from: PLAYBOOK_FORMAT }, { ...parsed, words: [], flags: rest });
  }
  const { program, folder, diagnostics } = await compileToRun(file, { from: PLAYBOOK_FORMAT, leavesSiteToRun: true });
  const found = judged(diagnostics.list(), 'strict' in flags);
  const hidesWarnings = flags['log-level']?.at(-1) === 'error';
  await showDiagnostics(found.filter(({ severity }) => severity === 'error' || !hidesWarnings));
  if (!program || found.some(({ severity }) => severity === 'error')) {
    await reportRefusal(file, found, parsed);
    return 2;
  }
  if (flags['keep-history'] ?? flags.history ?? flags.undo) program.history = { keep: KEPT_RUNS };
  const launch = { name: `scc interpret ${file}`, folder, bundled: false, version: packageVersion(), flags: FLAGS };
  return runPlaybookWith(program, { ...parsed, words: [], flags: { ...flags, from: undefined } }, launch);
}
