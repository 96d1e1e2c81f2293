import type { Node } from '../../../files/documents/node.ts';
import { untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { Translate } from '../dialect.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, nativeTable, unlessEmpty } from '../kit/native.ts';
import { Scripts } from './scripts.ts';
import { exported, type NetShellConfig, translateStep } from './steps.ts';
import { Variables } from './variables.ts';

const FILE_KEYS = ['global_scripts', 'variables', 'clients', 'pipelines', 'default_timeout'] as const;
const SSH_KEYS = ['host', 'port', 'username', 'password', 'private_key_path', 'timeout_seconds'] as const;

export const translate: Translate = (document, context) => {
  const { diagnostics, builtinValue } = context;
  const file = new Fields(document, 'a net-shell file', FILE_KEYS, diagnostics);
  const globals = new Map(file.scalarEntries('variables').map(({ key, node }) => [key, node]));
  const variables = new Variables(globals, diagnostics);
  const scripts = new Scripts(file.scalars('global_scripts'), variables, context);
  const config: NetShellConfig = {
    diagnostics,
    builtinValue,
    variables,
    scripts,
    defaultTimeout: file.scalar('default_timeout'),
  };
  const defined = new Map<string, Draft>([...globals].map(([name, value]) => [name, variables.text(value)]));
  const hosts = new Map(file.entries('clients').map(({ key, node }) => [key, translateClient(node, config)]));
  const steps = file.items('pipelines').map((pipeline) => translatePipeline(pipeline, config));
  const required = new Map([...variables.inputs].map((name) => [name, {}]));
  const draft = {
    variables: unlessEmpty({ required: unlessEmpty(required), defined: unlessEmpty(defined) }),
    env: unlessEmpty(exported([...required.keys(), ...globals.keys()])),
    hosts: unlessEmpty(hosts),
    steps,
  };
  return nativeTable(draft, document.span);
};

function translatePipeline(node: Node, config: NetShellConfig): Node {
  const pipeline = new Fields(node, 'a pipeline', ['name', 'title', 'steps'], config.diagnostics);
  const steps = pipeline.items('steps').flatMap((step) => translateStep(step, config));
  const name = pipeline.required('name');
  // As a name it would hide the record of a step that is called the same.
  return nativeTable({ description: pipeline.scalar('title') ?? name, tags: name, steps }, node.span);
}

function translateClient(node: Node, { diagnostics, variables }: NetShellConfig): Node {
  const client = new Fields(
    node,
    'a client',
    ['name', 'execution_method', 'ssh_config', 'websocket_config'],
    diagnostics,
  );
  const method = client.required('execution_method');
  if (method?.text === 'local') return nativeTable({ transport: 'local' }, node.span);
  if (method && method.text !== 'ssh') {
    const wayRound = 'use ssh, or in a native file give the host a `transport` command that carries a shell';
    diagnostics.report(untranslatable('net-shell', `execution method \`${method.text}\``, wayRound), method.span);
  }
  const settings = client.get('ssh_config') ?? (method?.text === 'ssh' ? client.required('ssh_config') : undefined);
  if (!settings) return nativeTable({}, node.span);
  const ssh = new Fields(settings, '`ssh_config`', SSH_KEYS, diagnostics);
  ssh.required('host');
  const [host, port, username, password, private_key, connect_timeout] = SSH_KEYS.map((key) => {
    const value = ssh.scalar(key);
    return value && variables.text(value);
  });
  return nativeTable({ host, port, username, password, private_key, connect_timeout }, node.span);
}
