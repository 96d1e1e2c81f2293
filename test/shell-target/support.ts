import { expect } from 'vitest';
import { buildBundle } from '../../src/bundle/build.ts';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { compile } from '../../src/compiler/compile.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { runProgram } from '../../src/runtime/run.ts';
import { project } from '../support/project.ts';

export const SHELLS = [['dash'], ['bash'], ['bash', '--posix'], ['busybox', 'sh']];

/** Builds a project's s.yaml as a shell bundle, in process. `messages` is what the compiler said. */
export async function buildScript(folder) {
  const { program, diagnostics } = await compile('s.yaml', { cwd: folder.dir });
  const options = { target: 'sh', output: `${folder.away}/bundle.sh`, cwd: folder.dir };
  const bundle = program && (await buildBundle({ program, folder: folder.dir, diagnostics }, options));
  const errors = diagnostics.list().filter(({ severity }) => severity === 'error');
  return { program, path: bundle?.path, messages: renderDiagnostics(errors, { colour: false }) };
}

/** A project with its bundle. `run(args, { shell, env, stdin })` runs it. */
export async function scripted(files) {
  const folder = project(typeof files === 'string' ? { 's.yaml': files } : files);
  const { program, path, messages } = await buildScript(folder);
  if (!path) throw new Error(messages);
  // The script must depend on nothing but what the bundle stores, or `inspect` would call it tampered with.
  expect(await examine(path)).toMatchObject({ problems: [], isRebuilt: true });
  const run = (args = [], { shell = ['dash'], ...options } = {}) =>
    folder.spawn([...shell, path, ...args], options).done;
  return { ...folder, program, bundle: path, run };
}

/** What the reference engine does with a program: its exit code, stdout and events. */
export async function reference(program, options) {
  const events = [];
  const { exitCode } = await runProgram(program, {
    folder: '/',
    cwd: '/',
    ...options,
    env: { XDG_STATE_HOME: project().home, ...options?.env },
    listener: (event) => void events.push(event),
  });
  const stdout = events.flatMap((event) =>
    event.type === 'output' && event.stream === 'stdout' ? `${event.data}` : [],
  );
  return { code: exitCode, stdout: stdout.join(''), events };
}
