import type { DocumentFiles } from '../../files/documents/files.ts';
import type { Node, TableNode } from '../../files/documents/node.ts';
import { UsageError } from '../../values/errors.ts';
import { ambiguousFormat, wrongKind } from '../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { declaredNames } from './declared-names.ts';
import type { Composition, Dialect, DialectContext, Translate } from './dialect.ts';
import { DIALECTS, dialectsThatFit } from './index.ts';
import { reporting } from './kit/faults.ts';

export interface DialectChoice {
  /** `--from`: a dialect's name, or `native`. */
  from?: string;
  entry?: string;
  runsInPlace?: boolean;
  /** For a command that only looks: a remote module that is not in the cache is left out, so the program must not be run. */
  isOffline?: boolean;
  composition?: Composition;
}

/** The document in the native shape, and the dialect that it was in. Nothing if it could not be translated. */
export async function toNative(
  parsed: Node,
  path: string,
  files: DocumentFiles<Diagnostics>,
  { from, entry, runsInPlace, isOffline, composition }: DialectChoice,
): Promise<{ node: Node; dialect?: Dialect } | undefined> {
  const diagnostics = files.log;
  const recognised = parsed.kind === 'table' ? dialectsThatFit(parsed) : [];
  const fitting = composition && recognised.length === 0 ? DIALECTS.filter(({ composes }) => composes) : recognised;
  const [dialect, ...others] = from === undefined ? fitting : DIALECTS.filter(({ name }) => name === from);
  if (composition && !dialect?.composes)
    throw new UsageError("only sflow's files are merged", 'name one file, without --missable-tasks');
  if (!dialect) return { node: parsed };
  if (others.length > 0 || parsed.kind !== 'table') {
    diagnostics.report(
      others.length > 0 ? ambiguousFormat(fitting.map(({ name }) => name)) : wrongKind('the file', 'a table'),
      parsed.span,
    );
    return undefined;
  }
  const { translate } = await dialect.load();
  const parse: DialectContext['parse'] = (other, { span }) => files.parse(other, span);
  const translation = withBuiltinsInReach((builtinValue) =>
    translate(parsed, { path, diagnostics, files, entry, runsInPlace, isOffline, composition, parse, builtinValue }),
  );
  // A fault that the translator has not reported at some place of its own.
  const node = await translation.catch((error: unknown) =>
    reporting(dialect.name, diagnostics)(parsed.span, () => {
      throw error;
    }),
  );
  // Later phases would report the same faults again, by native keys that the author never wrote.
  return !node || diagnostics.hasErrors ? undefined : { node, dialect };
}

/** Which names a file declares is known only once it is translated. If one hides a built-in that is read, that is done again. */
async function withBuiltinsInReach(
  translate: (builtinValue: DialectContext['builtinValue']) => ReturnType<Translate>,
): Promise<TableNode> {
  const read = new Set<string>();
  const node = await translate((name) => {
    read.add(name);
    return { kind: 'variable', name };
  });
  const hidden = read.size > 0 ? declaredNames(node).filter((name) => read.has(name)) : [];
  if (hidden.length === 0) return node;
  return translate((name) => (hidden.includes(name) ? { kind: 'builtin', name } : { kind: 'variable', name }));
}
