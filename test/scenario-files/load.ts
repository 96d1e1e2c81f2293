import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { loadScenario } from '../../src/compiler/resolve/load.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { project } from '../support/project.ts';

/** Loads the first of these files in process. `data` is the merged document, `said` the rendered diagnostics. */
export async function load(files, env) {
  const diagnostics = new Diagnostics();
  const loaded = await loadScenario(Object.keys(files)[0], { cwd: project(files).dir, env }, diagnostics);
  const list = diagnostics.list();
  return {
    ...loaded,
    data: loaded && JSON.parse(JSON.stringify(toPlain(loaded.document))),
    codes: list.map(({ code }) => code),
    said: renderDiagnostics(list),
  };
}

/** The merged document of files that must load without a word. */
export async function merged(files, env) {
  const { data, said } = await load(files, env);
  if (said) throw new Error(said);
  return data;
}
