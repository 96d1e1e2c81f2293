import { relative, resolve } from 'node:path';
import type { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import { listSource, type SourceFolders } from '../compiler/payload/list-source.ts';
import { planPayload } from '../compiler/payload/plan.ts';
import { checkScriptFile } from '../compiler/shell/script-file.ts';
import { allBytes } from '../files/content.ts';
import { editedFiles } from '../files/documents/editor.ts';
import { SourceText } from '../files/documents/source.ts';
import type { Program } from '../program/index.ts';
import { RunError } from '../values/errors.ts';

/** A larger script is mostly data, as an installer is. */
const LARGEST_BYTES = 1024 * 1024;

/** Warns of syntax errors in the `script` files that are here now, and that no earlier step may write. */
export async function checkScripts(program: Program, folders: SourceFolders, diagnostics: Diagnostics): Promise<void> {
  const scripts = planPayload(program).flatMap(({ role, shell, known }) => (role === 'script' && !shell ? known : []));
  for (const { source } of scripts.filter(({ earlierWriter }) => !earlierWriter)) {
    const found = await listSource(source, [], folders);
    const file = found instanceof RunError ? undefined : found.sources[0]?.entries[0];
    if (file?.type !== 'file' || file.size > LARGEST_BYTES) continue;
    const path = resolve(folders.folder, source.base ?? '', source.path);
    const text = (editedFiles()?.textOf(path) ?? (await allBytes(file.read())).toString()).replaceAll('\r\n', '\n');
    checkScriptFile(new SourceText(path, text), relative(folders.cwd, path), diagnostics);
  }
}
