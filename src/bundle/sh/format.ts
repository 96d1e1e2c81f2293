import { createHash } from 'node:crypto';
import type { Diagnostics } from '../../compiler/diagnostics/diagnostics.ts';
import { emitModule } from '../../compiler/emit/node/module.ts';
import { carriedScripts } from '../../compiler/emit/sh/carried-scripts.ts';
import { emitScript } from '../../compiler/emit/sh/script.ts';
import { manifestLines } from '../../compiler/emit/visible.ts';
import type { StoredPayload } from '../../files/payload.ts';
import { loadFunctions } from '../../jinja/load.ts';
import type { Program } from '../../program/index.ts';
import type { BundleFormat, Emitted } from '../format.ts';
import type { Manifest } from '../manifest.ts';
import { archiveLines, archiveOf, archiveTable, LAST_LINE, layOut } from './archive.ts';
import { openScript } from './open.ts';
import { sealLines } from './seal.ts';
import selfCheck from './self-check.sh';

export const format: BundleFormat = {
  // The shell stops reading before the files, so there is never need for a second file.
  inlineLimit: Number.POSITIVE_INFINITY,
  join: archiveOf,
  emit,
  open: openScript,
};

/**
 * The header and the check are one block, which cannot be parsed if it is cut, and which runs before the shell reads
 * any more.
 */
async function emit(program: Program, payload: StoredPayload, diagnostics: Diagnostics): Promise<Emitted> {
  // What is known now is folded by the evaluator.
  await loadFunctions(program);
  const code = emitScript(program, payload, diagnostics);
  const moduleText = emitModule(program, { withTypes: true });
  const placed = layOut(payload);
  const section = (title: string, text: string): string => `#= ${title}\n#|${text.replaceAll('\n', '\n#|')}\n`;
  async function* body(manifest: Manifest, header: string[]): AsyncIterable<string> {
    yield header.map((line) => `${`# ${line}`.trimEnd()}\n`).join('');
    yield `# shellcheck disable=SC2016\n${safeFromCrlf(`{\n${selfCheck}\n}; }`)}\n\n${code}\n`;
    yield `# Code that other shells run, here and on hosts.\n# shellcheck disable=SC2016,SC2089,SC2090,SC1003\n{\n${carriedScripts(code) || ':\n'}}\n\n`;
    if (placed.length > 0) yield `${archiveTable(placed, payload.compression)}_extract_embedded=extract_embedded\n`;
    else yield "_extract_embedded=''\n";
    yield `_embedded_count=${payload.entries.filter(({ type }) => type === 'file').length}\nscc_main "$@"\n# shellcheck disable=SC2317\nexit\n`;
    yield section('manifest', manifestLines(manifest).join('\n'));
    yield section('program', moduleText.trimEnd());
    if (placed.length > 0) yield* archiveLines(payload);
    yield LAST_LINE;
  }
  return { licences: [], moduleText, render: (manifest, header) => sealed(() => body(manifest, header)) };
}

/** Ends each line in a comment, so that the code still runs, and says what is wrong, when the lines have gained a CR. */
const safeFromCrlf = (code: string): string => code.replace(/$/gm, ' #');

/** Makes the body twice, since it may not fit in memory. */
async function* sealed(body: () => AsyncIterable<string>): AsyncIterable<string> {
  const hash = createHash('sha256');
  let length = 0;
  for await (const chunk of body()) {
    hash.update(chunk);
    length += Buffer.byteLength(chunk);
  }
  yield sealLines(length, hash.digest('hex'));
  yield* body();
}
