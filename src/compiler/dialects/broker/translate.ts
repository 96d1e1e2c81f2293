import { parse } from 'node:path';
import type { Node, ScalarNode, TableNode } from '../../../files/documents/node.ts';
import { nearest } from '../../../values/nearest.ts';
import { differs, malformed, missingKey } from '../../diagnostics/catalogue/dialects.ts';
import { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Translate } from '../dialect.ts';
import { mistake, reporting, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { readConfig } from './config.ts';
import { loadInventory } from './inventory.ts';
import { readNested } from './nested.ts';
import { type BrokerScenario, type BrokerTranslation, Needs } from './scenario.ts';
import { stepsOf } from './step.ts';
import { readVariables } from './variables.ts';

export const translate: Translate = async (document, context) => {
  const { builtinValue, files } = context;
  const shared = { documents: await readNested(document, context), needs: new Needs(), builtinValue, files };
  // A step is written differently if a later one reads its output, which only a pass over them all can tell.
  translateAll(document, context.path, { ...shared, diagnostics: new Diagnostics() });
  return translateAll(document, context.path, { ...shared, diagnostics: context.diagnostics });
};

function translateAll(
  document: TableNode,
  path: string,
  shared: Pick<BrokerTranslation, 'documents' | 'needs' | 'diagnostics' | 'builtinValue' | 'files'>,
): TableNode {
  const names = new Map<string, string>();
  const open = [path];
  const sequenceFor = (written: ScalarNode): string => {
    const nested =
      shared.documents.get(written) ??
      unsupported(
        '`run_scenarios` of a file that is not there when compiling',
        'write the path out, and choose among files with `when`',
        written.span,
      );
    if (open.includes(nested.path))
      mistake('this scenario would run itself without end', 'remove one of the `run_scenarios`', written.span);
    const known = names.get(nested.path);
    if (known) return known;
    const stem = parse(nested.path).name.replace(/[^\w-]/g, '_');
    const name = /^[a-z]/i.test(stem) && ![...names.values()].includes(stem) ? stem : `scenario-${names.size + 1}`;
    names.set(nested.path, name);
    open.push(nested.path);
    const { inputs, steps, mayEnd } = translateFile(nested.node, translation, name);
    open.pop();
    translation.sequences.set(name, {
      private: true,
      inputs: unlessEmpty(inputs),
      variables: mayEnd ? { broker_ended: false } : undefined,
      steps,
    });
    return name;
  };
  const translation: BrokerTranslation = {
    ...shared,
    reporting: reporting('Broker', shared.diagnostics),
    outside: new Map(),
    defaults: new Map(),
    providers: new Map(),
    sequences: new Map(),
    defined: new Map(),
    hasWritten: false,
    sequenceFor,
  };
  const { description, inputs, steps, credentials } = translateFile(document, translation);
  const { outside, providers, sequences, defined } = translation;
  for (const [name, isOptional] of outside)
    if (!inputs.has(name)) inputs.set(name, { type: 'any', optional: isOptional || undefined });
  return nativeTable(
    {
      description,
      credentials: providers.size > 0 ? credentials : undefined,
      providers: unlessEmpty(providers),
      variables: unlessEmpty({ required: unlessEmpty(inputs), defined: unlessEmpty(defined) }),
      sequences: unlessEmpty(sequences),
      steps,
    },
    document.span,
  );
}

interface Translated {
  description?: ScalarNode;
  inputs: Map<string, Draft>;
  steps: Draft[];
  credentials: DraftTable;
  mayEnd: boolean;
}

/** `sequence` names a file that another one runs. */
function translateFile(document: Node, translation: BrokerTranslation, sequence?: string): Translated {
  const fields = fieldsOf(document, translation);
  const { credentials, ...config } = readConfig(fields.get('config'), translation);
  const nodes = fields.items('steps');
  const scenario: BrokerScenario = {
    ...config,
    translation,
    isNested: sequence !== undefined,
    provider: sequence ? `broker-${sequence}` : 'broker',
    declared: new Map(),
    values: new Map(),
    stepNames: nodes.flatMap((node) =>
      node.kind === 'table' && node.fields.name?.kind === 'scalar' ? node.fields.name.text : [],
    ),
    memories: new Map(),
    endings: 0,
  };
  const inputs = readVariables(fields.entries('variables'), scenario, fields.get('_spec_ver') !== undefined);
  const steps = [...loadInventory(scenario, nodes), ...stepsOf(nodes, scenario)];
  return { description: fields.scalar('description'), inputs, steps, credentials, mayEnd: scenario.endings > 0 };
}

const KEYS = ['_spec_ver', 'description', 'config', 'variables', 'steps'];

/** Any other key is the author's own note, unless it looks like a slip. */
function fieldsOf(document: Node, { diagnostics }: BrokerTranslation): Fields<string> {
  const others = document.kind === 'table' ? [...document.keys].filter(([key]) => !KEYS.includes(key)) : [];
  for (const [key, at] of others) {
    const near = nearest(key, KEYS);
    if (near) diagnostics.report(differs(`\`${key}\` has no effect`, `did you mean \`${near}\`?`), at);
  }
  const fields = new Fields(document, 'a Broker scenario', [...KEYS, ...others.map(([key]) => key)], diagnostics);
  if (!fields.get('steps') && !fields.table.damaged)
    diagnostics.report(missingKey('a Broker scenario', 'steps'), document.span);
  const format = fields.scalar('_spec_ver');
  if (format && !/^[123]$/.test(format.text))
    diagnostics.report(malformed(`there is no \`_spec_ver\` ${format.text}`, 'there are 1, 2 and 3'), format.span);
  return fields;
}
