import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interpret } from '../../src/index.ts';
import { project } from '../support/project.ts';

/** A scenario that runs in this process. Its steps append to the file `log`, and `test -e go` fails until `mend()`. */
export function resumable(yaml, files = {}) {
  const scenario = project({ 's.yaml': yaml, ...files });
  const folder = join(scenario.home, '.local/state/scc/runs');
  const journals = () => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  const run = async (options = {}) => {
    const events = [];
    const result = await interpret('s.yaml', {
      cwd: scenario.dir,
      listener: (event) => void events.push(event),
      ...options,
      env: { PATH: process.env.PATH, HOME: scenario.home, ...options.env },
    });
    const said = result.errors.map(({ message, help }) => `${message}\nhelp: ${help}`).join('\n');
    const notes = events.flatMap((event) => (event.type === 'log' ? event.message : []));
    return { ...result, events, notes, said: said.replace(/\d{4}-\S+Z/g, 'TIME').replaceAll(scenario.dir, 'DIR') };
  };
  return {
    ...scenario,
    folder,
    journals,
    stored: () =>
      journals()
        .map((path) => readFileSync(path, 'utf8'))
        .join(''),
    log: () => (scenario.exists('log') ? scenario.read('log').split('\n').slice(0, -1) : []),
    mend: () => scenario.write('go', ''),
    first: run,
    resume: (options = {}) => run({ resume: true, ...options }),
  };
}
