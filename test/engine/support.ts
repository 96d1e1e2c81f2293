import { compileToRun } from '../../src/compiler/interpretable.ts';
import { project } from '../support/project.ts';

/** A scenario compiled in this process, with the options that a run of it needs and the events that such a run gives. */
export async function compiled(yaml, files = {}) {
  const scenario = project({ 's.yaml': yaml, ...files });
  const { program, folder, diagnostics } = await compileToRun('s.yaml', { cwd: scenario.dir });
  if (!program) throw new Error(JSON.stringify(diagnostics.list(), null, 2));
  const events = [];
  const env = { PATH: process.env.PATH, HOME: scenario.home };
  const options = { folder, cwd: scenario.dir, env, listener: (event) => void events.push(event) };
  return { ...scenario, program, options, events };
}
