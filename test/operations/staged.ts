import { execFileSync } from 'node:child_process';
import { lines, project } from '../support/project.ts';
import { listing } from './cases.ts';

/** What a run with `--format json` has said, with paths as they are from `folder`. */
export function outcomeOf(ended, folder) {
  const events = lines({ stdout: ended.stdout.replaceAll(`${folder}/`, '') }).map(JSON.parse);
  const logs = events.filter(({ type }) => type === 'log');
  return {
    ...ended,
    said: logs.map(({ message }) => message.replace(/^(would )?change: /, '')),
    diffs: logs.flatMap(({ diff }) => diff ?? []),
    errors: events.flatMap(({ type, error, step }) =>
      type === 'step_finished' && step.action !== 'steps' && error ? error.message : [],
    ),
  };
}

/** Steps on this machine as a host, in a folder that `before` has filled. */
export function staged(before, steps, files = {}, more = {}) {
  const scenario = { server: { transport: 'local' }, ...more, steps: [{ cwd: '{env:SCRATCH}', steps }] };
  const p = project({ 's.yaml': JSON.stringify(scenario), ...files });
  const sh = (code) => execFileSync('sh', ['-ec', `umask 022; ${code}`], { cwd: p.scratch, encoding: 'utf8' });
  sh(before);
  const run = async (target, args = [], options = {}) =>
    outcomeOf(await p.run(target, ['--format', 'json', ...args], options), p.scratch);
  return { ...p, sh, run, state: () => listing(p.scratch) };
}

export const tolerated = (step) => ({ ...step, allow_failure: true });
