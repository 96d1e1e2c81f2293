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

export interface Declaration {
  name: string;
  node: Node;
  isExpression: boolean;
}

/** By canonical name. */
type Layer = Map<string, Declaration>;

export interface DyngleOperation {
  name: string;
  at: Span;
  description?: ScalarNode;
  isPrivate: boolean;
  returns?: ScalarNode;
  accepts: Map<string, Accepted>;
  expressions: Layer;
  values: Layer;
  steps: Node[];
}

export interface DyngleConfig {
  operations: Map<string, DyngleOperation>;
  expressions: Layer;
  values: Layer;
}

const DECLARING = ['expressions', 'values', 'constants'] as const;
const OPERATION_KEYS = ['description', 'access', 'return', 'returns', 'accepts', ...DECLARING, 'steps'] as const;

/** A file and all that it imports. A later import wins, and the file itself last. */
export async function readConfig(document: Node, context: DialectContext): Promise<DyngleConfig> {
  const { diagnostics } = context;
  const config: DyngleConfig = { operations: new Map(), expressions: new Map(), values: new Map() };
  const read = async (node: Node, chain: string[]): Promise<void> => {
    // Other top-level keys are other programs' settings, or hold anchors.
    const root = node.kind === 'table' ? (node.fields.dyngle ?? nativeTable({}, node.span)) : node;
    const fields = new Fields(root, '`dyngle`', ['imports', 'operations', ...DECLARING], diagnostics);
    for (const written of fields.scalars('imports')) {
      const path = context.files.pathOf(written);
      const imported = chain.includes(path) ? undefined : await context.parse(path, written);
      if (imported) await read(imported, [...chain, path]);
    }
    declare(config, fields);
    for (const entry of fields.entries('operations'))
      config.operations.set(canonicalName(entry.key), readOperation(entry, diagnostics));
  };
  await read(document, [context.path]);
  return config;
}

function declare(
  owner: Pick<DyngleConfig, 'expressions' | 'values'>,
  fields: Fields<(typeof DECLARING)[number]>,
): void {
  for (const section of DECLARING) {
    const isExpression = section === 'expressions';
    for (const { key, node } of fields.entries(section))
      owner[isExpression ? section : 'values'].set(canonicalName(key), {
        name: key,
        node: withOlderBooleans(node),
        isExpression,
      });
  }
}

function readOperation({ key, keySpan, node }: TableEntry<Node>, diagnostics: Diagnostics): DyngleOperation {
  const isShort = node.kind === 'list' || (node.kind === 'scalar' && node.value !== null);
  const long = isShort ? nativeTable({ steps: node.kind === 'list' ? node : [node] }, node.span) : node;
  const fields = new Fields(long, 'an operation', OPERATION_KEYS, diagnostics);
  const access = fields.scalar('access');
  if (access && !['public', 'private'].includes(access.text))
    diagnostics.report(malformed(`\`access\` cannot be \`${access.text}\``, 'write public or private'), access.span);
  const operation: DyngleOperation = {
    name: key,
    at: keySpan,
    description: fields.scalar('description'),
    isPrivate: access?.text === 'private',
    returns: fields.scalar('returns') ?? fields.scalar('return'),
    accepts: new Map(
      fields.entries('accepts').map((entry) => [canonicalName(entry.key), readAccepted(entry, diagnostics)]),
    ),
    expressions: new Map(),
    values: new Map(),
    steps: fields.items('steps'),
  };
  declare(operation, fields);
  return operation;
}
