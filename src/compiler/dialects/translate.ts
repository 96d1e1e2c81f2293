import { ambiguousFormat, wrongKind } from '../diagnostics/catalogue/dialects.ts';
import type { SourceFiles } from '../read/files.ts';
import type { Node } from '../read/node.ts';
import type { Dialect } from './dialect.ts';
import { DIALECTS, dialectsThatFit } from './index.ts';

export interface DialectChoice {
  /** `--from`: a dialect's name, or `native`. */
  from?: string;
  entry?: string;
}

/** The document in the native shape, and the dialect that it was in. Nothing if it could not be translated. */
export async function toNative(
  parsed: Node,
  path: string,
  files: SourceFiles,
  { from, entry }: DialectChoice,
): Promise<{ node: Node; dialect?: Dialect } | undefined> {
  const { diagnostics } = files;
  const fitting = parsed.kind === 'table' ? dialectsThatFit(parsed) : [];
  const [dialect, ...others] = from === undefined ? fitting : DIALECTS.filter(({ name }) => name === from);
  if (!dialect) return { node: parsed };
  if (others.length > 0 || parsed.kind !== 'table') {
    diagnostics.report(
      others.length > 0 ? ambiguousFormat(fitting.map(({ name }) => name)) : wrongKind('the file', 'a table'),
      parsed.span,
    );
    return undefined;
  }
  const { translate } = await dialect.load();
  const node = await translate(parsed, {
    path,
    diagnostics,
    files,
    entry,
    parse: (other, { span }) => files.parse(other, span),
  });
  // What follows from a faulty translation would be worded in our terms, not theirs.
  return diagnostics.hasErrors ? undefined : { node, dialect };
}
