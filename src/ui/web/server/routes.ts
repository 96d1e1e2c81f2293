import { UsageError } from '../../../values/errors.ts';
import { findingsOf } from '../../model/findings/findings.ts';
import { isRunKind, RUN_KINDS, type RunKind } from '../../model/launch/run-kind.ts';
import { previewResume } from '../../model/resume/resume-preview.ts';
import type { Resumption } from '../../model/resume/resumption.ts';
import { listFolder, locateTyped } from '../../model/scenario/folder.ts';
import type { Api, Cursor } from '../api.ts';
import type { Audience } from './audience.ts';
import type { RequestBody } from './body.ts';
import { bundleOf, OFFERED_TARGETS, reportOf } from './downloads.ts';
import { progressSince } from './progress.ts';
import type { Runner, ShownRun, StartedRun } from './runner.ts';
import { variablesOf } from './views/variables.ts';
import type { Workspace } from './workspace.ts';

export type Routes = {
  [Name in keyof Api]: (body: RequestBody) => ReturnType<Api[Name]> | Promise<ReturnType<Api[Name]>>;
};

export function routes(workspace: Workspace, runner: Runner, audience: Audience): Routes {
  // A page that was left open must not cancel or answer a later run than the one it shows.
  const named = (body: RequestBody): StartedRun => {
    if (runner.latest?.id !== body.required('run', 'string')) throw new UsageError('that run is no longer the latest');
    return runner.latest;
  };
  const latestOrStopped = (body: RequestBody): ShownRun => runner.withId(body.required('run', 'string')) ?? named(body);
  return {
    start: () => ({ ...workspace.start(runner.active?.choice), targets: OFFERED_TARGETS }),
    folder: (body) =>
      listFolder(body.required('path', 'string'), body.optional('files', 'string') === 'all' ? 'all' : 'scenarios'),
    locate: (body) => locateTyped(body.required('text', 'string'), body.required('folder', 'string')),
    async scenario(body) {
      const choice = body.optional('isNew', 'boolean') ? await workspace.withCommandLine(body.choice()) : body.choice();
      return workspace.view(choice, body.optional('wantsEntryFault', 'boolean'));
    },
    vault(body) {
      workspace.addVaultPassword(body.required('file', 'string'), body.required('password', 'string'));
      return null;
    },
    variables: async (body) => variablesOf(await workspace.prepare(body.filled(), 'as last read')),
    bundle: (body) => bundleOf(workspace.withFlags(body.choice()), body.optional('target', 'string'), workspace.flags),
    async run(body) {
      const wishes = {
        kind: kindIn(body),
        shown: body.optional('run', 'string') === undefined ? undefined : named(body),
        resumption: body.optional('resume', 'boolean') ? resumptionIn(body) : undefined,
      };
      return { id: await runner.start(() => workspace.prepare(body.filled(), 'afresh'), wishes) };
    },
    progress(body) {
      const cursor = cursorIn(body);
      if (!runner.latest) return null;
      const update = progressSince(runner.latest, cursor);
      audience.noteSent(update);
      return update;
    },
    stopped(body) {
      const run = runner.stopped(body.choice());
      return run ? progressSince(run, cursorIn(body)) : null;
    },
    async resumption(body) {
      const { program, options } = await workspace.prepare(body.filled(), 'as last read');
      return previewResume(program, options, resumptionIn(body));
    },
    answer(body) {
      if (named(body).controller.answer(body.required('prompt', 'number'), body.required('text', 'string')))
        return null;
      throw new UsageError('that question is no longer open');
    },
    cancel(body) {
      named(body).controller[body.optional('abandon', 'boolean') ? 'abandon' : 'cancel']();
      return null;
    },
    findings(body) {
      const { kind, controller, preview, isRestored } = latestOrStopped(body);
      if (isRestored) return { changes: [], reversals: [] };
      if (!controller.state.result) throw new UsageError('the run has not ended yet');
      return { ...findingsOf(kind, controller.recorder.report, controller.found), undoes: preview?.undoTarget };
    },
    report: (body) => reportOf(latestOrStopped(body).controller, body.optional('format', 'string')),
  };
}

const cursorIn = (body: RequestBody): Cursor => ({
  run: body.optional('run', 'string'),
  revision: body.optional('revision', 'number') ?? 0,
  line: body.optional('line', 'number') ?? 0,
});

function resumptionIn(body: RequestBody): Resumption {
  const [from, unfinishedHosts] = [body.optional('from', 'string'), body.optional('unfinishedHosts', 'boolean')];
  // Without a word of it, the command line's --unfinished-hosts holds.
  return { resume: true, from, ...(unfinishedHosts !== undefined && { unfinishedHosts }) };
}

/** `dryRun` wins, so that a request with both never does more than either says. */
function kindIn(body: RequestBody): RunKind | undefined {
  const kind = body.optional('kind', 'string');
  if (kind === undefined ? body.required('dryRun', 'boolean') : body.optional('dryRun', 'boolean')) return 'dry-run';
  if (kind === undefined || isRunKind(kind)) return kind;
  throw new UsageError(`the request's "kind" must be one of ${Object.keys(RUN_KINDS).join(', ')}`);
}
