import { parse } from 'node:path';
import type { Node, ScalarNode, TableNode } from '../../../files/documents/node.ts';
import { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Translate } from '../dialect.ts';
import { mistake, reporting, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { inputFor } from '../python/data.ts';
import { maybe, variable } from '../python/values/code.ts';
import { readConfig } from './config.ts';
import { loadInventory } from './inventory.ts';
import { scopeOf } from './names.ts';
import { readNested } from './nested.ts';
import { type BrokerScenario, type BrokerTranslation, Needs } from './scenario.ts';
import { stepsOf } from './step.ts';
import { dataIn, valueIn } from './templates.ts';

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
    providers: new Map(),
    sequences: new Map(),
    defined: new Map(),
    hasWritten: false,
    sequenceFor,
  };
  const { inputs, steps, credentials } = translateFile(document, translation);
  const { outside, providers, sequences, defined } = translation;
  for (const [name, isOptional] of outside)
    if (!inputs.has(name)) inputs.set(name, { type: 'any', optional: isOptional || undefined });
  return nativeTable(
    {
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
  inputs: Map<string, Draft>;
  steps: Draft[];
  credentials: DraftTable;
  mayEnd: boolean;
}

/** `sequence` names a file that another one runs. */
function translateFile(document: Node, translation: BrokerTranslation, sequence?: string): Translated {
  const fields = new Fields(document, 'a Broker scenario', ['config', 'variables', 'steps'], translation.diagnostics);
  const { credentials, ...config } = readConfig(fields.get('config'), translation);
  const nodes = fields.items('steps');
  const scenario: BrokerScenario = {
    ...config,
    translation,
    isNested: sequence !== undefined,
    provider: sequence ? `broker-${sequence}` : 'broker',
    values: new Map(),
    stepNames: nodes.flatMap((node) =>
      node.kind === 'table' && node.fields.name?.kind === 'scalar' ? node.fields.name.text : [],
    ),
    memories: new Map(),
    endings: 0,
  };
  const inputs = new Map<string, Draft>();
  for (const { key, keySpan, node } of fields.entries('variables'))
    translation.reporting(keySpan, () => {
      const { kind } = valueIn(node, scopeOf(scenario));
      const value = variable(key, kind.is === 'none' ? undefined : kind);
      inputs.set(key, nativeTable(inputFor(kind, dataIn(node, scopeOf(scenario))), keySpan));
      scenario.values.set(
        key,
        kind.is === 'none' ? maybe(value) : Object.assign(value, { isSpelled: kind.is === 'float' }),
      );
    });
  const steps = [...loadInventory(scenario), ...stepsOf(nodes, scenario)];
  return { inputs, steps, credentials, mayEnd: scenario.endings > 0 };
}
