import type { Node, ScalarNode, TableEntry } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { DialectContext } from '../dialect.ts';
import { Fields } from '../kit/fields.ts';
import { nativeTable } from '../kit/native.ts';
import { withOlderBooleans } from '../python/data.ts';
import { type Accepted, readAccepted } from './accepts.ts';
import type { DyngleEdition } from './edition.ts';

export interface Declaration {
  name: string;
  node: Node;
  section: (typeof DECLARING)[number];
  /** Among those of its owner. In Dyngle 2 the last of a name wins, whatever its section. */
  position: number;
}

/** What a file or an operation declares, by canonical name. */
export interface Declarations {
  /** With `templates`. */
  expressions: Map<string, Declaration>;
  values: Map<string, Declaration>;
}

export interface DyngleOperation extends Declarations {
  name: string;
  at: Span;
  description?: ScalarNode;
  isPrivate: boolean;
  returns?: Node;
  accepts: Map<string, Accepted>;
  steps: Node[];
}

export interface DyngleConfig extends Declarations {
  operations: Map<string, DyngleOperation>;
  edition: DyngleEdition;
}

const DECLARING = ['expressions', 'templates', 'values', 'constants'] as const;
const ROOT_KEYS = ['imports', 'operations', ...DECLARING] as const;
const OPERATION_KEYS = ['description', 'access', 'return', 'returns', 'accepts', ...DECLARING, 'steps'] as const;

/** The `dyngle` tables of a file and of all that it imports, each once. A later one wins, and the file's own is last. */
export async function readRoots(
  document: Node,
  context: DialectContext,
  seen = new Set([context.path]),
): Promise<Node[]> {
  // Other top-level keys are other programs' settings, or hold anchors.
  const root = document.kind === 'table' ? (document.fields.dyngle ?? nativeTable({}, document.span)) : document;
  const roots: Node[] = [];
  for (const written of rootFields(root, context.diagnostics).scalars('imports')) {
    const path = context.files.pathOf(written);
    const imported = seen.has(path) ? undefined : await context.parse(path, written);
    if (imported) roots.push(...(await readRoots(imported, context, seen.add(path))));
  }
  return [...roots, root];
}

const rootFields = (root: Node, diagnostics: Diagnostics): Fields<(typeof ROOT_KEYS)[number]> =>
  new Fields(root, '`dyngle`', ROOT_KEYS, diagnostics);

export function readConfig(roots: Node[], edition: DyngleEdition, diagnostics: Diagnostics): DyngleConfig {
  const all = roots.map((root) => rootFields(root, diagnostics));
  const operations = all
    .flatMap((fields) => fields.entries('operations'))
    .map((entry): [string, DyngleOperation] => [canonicalName(entry.key), readOperation(entry, edition, diagnostics)]);
  return { edition, operations: new Map(operations), ...declarationsIn(all) };
}

function declarationsIn(tables: Pick<Fields<Declaration['section']>, 'entries'>[]): Declarations {
  const declarations: Declarations = { expressions: new Map(), values: new Map() };
  const entries = tables.flatMap((fields) =>
    DECLARING.flatMap((section) => fields.entries(section).map((entry) => ({ ...entry, section }))),
  );
  for (const [position, { key, node, section }] of entries.entries()) {
    const declaration = { name: key, node: withOlderBooleans(node), section, position };
    declarations[isComputed(declaration) ? 'expressions' : 'values'].set(canonicalName(key), declaration);
  }
  return declarations;
}

export const isComputed = ({ section }: Declaration): boolean => section === 'expressions' || section === 'templates';

function readOperation(
  { key, keySpan, node }: TableEntry<Node>,
  edition: DyngleEdition,
  diagnostics: Diagnostics,
): DyngleOperation {
  const isShort = node.kind === 'list' || (node.kind === 'scalar' && node.value !== null);
  const long = isShort ? nativeTable({ steps: node.kind === 'list' ? node : [node] }, node.span) : node;
  const fields = new Fields(long, 'an operation', OPERATION_KEYS, diagnostics);
  const access = fields.scalar('access');
  if (access && !['public', 'private'].includes(access.text))
    diagnostics.report(malformed(`\`access\` cannot be \`${access.text}\``, 'write public or private'), access.span);
  const returns = fields.get('returns');
  return {
    name: key,
    at: keySpan,
    description: fields.scalar('description'),
    isPrivate: access?.text === 'private',
    returns: (returns?.kind === 'scalar' ? returns : returns && withOlderBooleans(returns)) ?? fields.scalar('return'),
    accepts: new Map(
      fields.entries('accepts').map((entry) => [canonicalName(entry.key), readAccepted(entry, edition, diagnostics)]),
    ),
    ...declarationsIn([fields]),
    steps: fields.items('steps'),
  };
}
