import { resolve } from 'node:path';
import { checkFile } from '../../bundle/check-file.ts';
import { nothingToRun } from '../../compiler/diagnostics/catalogue/steps.ts';
import { type Diagnostic, Diagnostics } from '../../compiler/diagnostics/diagnostics.ts';
import { PLAYBOOK_FORMAT } from '../../compiler/playbook/recognise.ts';
import { loadScenario } from '../../compiler/resolve/load.ts';
import { withEditedFiles } from '../../files/documents/editor.ts';
import { syntaxError } from '../../files/documents/messages.ts';
import type { Span } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { MendingReads } from '../documents/mending-reads.ts';
import { NotedReads } from '../documents/noted-reads.ts';
import type { OpenFiles } from '../documents/open-files.ts';
import { hasScenarioName, type RootKind } from './recognise.ts';

/** A file that `scc check` could be given. */
export interface RootFile {
  path: string;
  realPath: string;
  kind: RootKind;
  /** The folder that it would be run in. */
  cwd: string;
}

export interface RootCheck {
  /** Their files are absolute paths. */
  diagnostics: Diagnostic[];
  reads: NotedReads;
  /** The real paths of the files that it reads, or would without its syntax errors. */
  uses: Set<string>;
}

/** `scc check` with no flag, so no Vault password is read or asked for. */
export async function checkRoot(root: RootFile, open: OpenFiles): Promise<RootCheck> {
  const reads = new NotedReads(open);
  const found = await withEditedFiles(reads, () => diagnosticsOf(root)).catch((error) => [refusal(error)]);
  const located = <Place extends Span>(place: Place): Place => ({
    ...place,
    file: place.file ? resolve(root.cwd, place.file) : root.path,
  });
  const diagnostics = found.map((each) => ({ ...located(each), notes: each.notes.map(located) }));
  const further = found.some(({ code }) => code === syntaxError.code) ? await usesOnceMended(root, open) : [];
  return { diagnostics, reads, uses: new Set([...reads.stamps.keys(), ...further]) };
}

/** A syntax error stops the check before a parent, which has not become a scenario of its own by that. */
async function usesOnceMended(root: RootFile, open: OpenFiles): Promise<Iterable<string>> {
  const reads = new MendingReads(root.path, open);
  await withEditedFiles(reads, () => diagnosticsOf(root)).catch(refusal);
  return reads.stamps.keys();
}

async function diagnosticsOf({ path, kind, cwd }: RootFile): Promise<Diagnostic[]> {
  const found = await checkFile(path, { cwd, from: kind === 'playbook' ? PLAYBOOK_FORMAT : undefined });
  if (hasScenarioName(path) || !found.some(({ code }) => code === nothingToRun.code)) return found;
  // It is a parent that nothing uses yet. The names that it reads may be its child's, so only its form is judged.
  const diagnostics = new Diagnostics();
  await loadScenario(path, { cwd, isOffline: true }, diagnostics);
  return diagnostics.list();
}

/** What `scc check` would say in place of any diagnostic. */
function refusal(error: unknown): Diagnostic {
  const message = error instanceof Error ? error.message : String(error);
  const help = error instanceof RunError ? error.help : 'this is a bug in scc; scc check -l debug shows where';
  return { severity: 'error', code: '', message, help, file: '', line: 1, column: 1, length: 1, notes: [] };
}
