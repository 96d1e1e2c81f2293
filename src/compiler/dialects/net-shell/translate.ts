import { makeScalar, tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext, Translate } from '../dialect.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { type Draft, nativeTable, unlessEmpty } from '../kit/native.ts';
import { passwordsOf, translateClient } from './clients.ts';
import type { NetShellConfig, ScriptSource } from './config.ts';
import { exported } from './environment.ts';
import { FileReading } from './reading.ts';
import { scriptFile } from './scripts.ts';
import { translateStep } from './steps.ts';
import { FileTemplate } from './template.ts';
import { parseTraced } from './traced-text.ts';
import { NetShellVariables } from './variables.ts';

const FILE_KEYS = ['global_scripts', 'variables', 'clients', 'pipelines', 'default_timeout'] as const;
const PROGRAM_SCRIPT_DIR = './scripts';

export const translate: Translate = (document, context) => translateFile(document, context, false);

export const translateAsProgram: Translate = (document, context) => translateFile(document, context, true);

async function translateFile(written: TableNode, context: DialectContext, isAsked: boolean): Promise<TableNode> {
  const { diagnostics } = context;
  const document = await rendered(written, context);
  if (document?.kind !== 'table') return written;
  const file = lenientFields(document, 'a net-shell file', FILE_KEYS, diagnostics);
  const reading = new FileReading(document, { isAsked, isTemplate: document !== written }, diagnostics);
  const globals = new Map(file.scalarEntries('variables').map(({ key, node }) => [key, node]));
  const scriptDir = scriptDirOf(globals.get('script_dir'), reading, document, context);
  if (scriptDir) globals.set('script_dir', scriptDir);
  const defaultTimeout = file.scalar('default_timeout');
  if (defaultTimeout && defaultTimeout.value !== 60)
    reading.warnIfUnclear('does not read `default_timeout`, and gives a local script 60 seconds', defaultTimeout.span);
  const variables = new NetShellVariables(globals, reading, diagnostics);
  const config: NetShellConfig = { ...context, reading, variables, defaultTimeout };

  const preamble = file.scalars('global_scripts').map((path) => scriptFile(path, config));
  const values = [...globals].map(([name, value]) => [name, variables.text(value)] as const);
  const hosts = new Map(file.entries('clients').map(({ key, node }) => [key, translateClient(node, config)]));
  const passwords = document === written ? [] : passwordsOf(file.entries('clients'));
  for (const [name, { text }] of globals)
    if (passwords.some((password) => text.includes(password))) variables.secret.add(name);
  const steps = file.items('pipelines').map((pipeline) => translatePipeline(pipeline, preamble, config));
  const plain = values.filter(([name]) => !variables.secret.has(name));
  const names = [...variables.inputs, ...plain.map(([name]) => name)];
  const env = reading.followsProgram ? undefined : exported(names, variables);
  const required = new Map<string, Draft>([...variables.inputs].map((name) => [name, {}]));
  for (const [name, value] of values)
    if (variables.secret.has(name) && variables.read.has(name)) required.set(name, { secret: true, default: value });
  // One that only the template or a path reads has done its work, and `--var` could not change that.
  const defined = new Map(plain.filter(([name]) => !reading.followsProgram || variables.read.has(name)));
  const draft = {
    variables: unlessEmpty({ required: unlessEmpty(required), defined: unlessEmpty(defined) }),
    env: env && unlessEmpty(env),
    hosts: unlessEmpty(hosts),
    steps,
  };
  return nativeTable(draft, document.span);
}

/** The tags of a template look like comments, so its variables can be read before it is filled in. */
async function rendered(document: TableNode, { files, path, diagnostics }: DialectContext): Promise<Node | undefined> {
  const source = files.read(path);
  if (!source?.text.includes('#{')) return document;
  const values = entriesOf(tableAt(document, 'variables')).flatMap(({ key, node }) =>
    node.kind === 'scalar' ? [[key, node.text] as const] : [],
  );
  const made = new FileTemplate(source, new Map(values), diagnostics).render();
  return made.text === source.text ? document : parseTraced(made, source, diagnostics);
}

function scriptDirOf(
  own: ScalarNode | undefined,
  reading: FileReading,
  { span }: TableNode,
  { diagnostics }: DialectContext,
): ScalarNode | undefined {
  if (own && !/^(\.\/)?scripts\/?$/.test(own.text)) {
    const message = `sets \`script_dir\` to ${PROGRAM_SCRIPT_DIR}, whatever the file says`;
    reading.warnIfUnclear(message, own.span);
    if (reading.followsProgram)
      diagnostics.report(differs(`net-shell ${message}`, 'give this variable another name'), own.span);
  }
  return reading.followsProgram || reading.lacksScriptDir ? makeScalar(PROGRAM_SCRIPT_DIR, own?.span ?? span) : own;
}

function translatePipeline(node: Node, globalScripts: ScriptSource[], config: NetShellConfig): Node {
  const { diagnostics, variables } = config;
  const fields = lenientFields(node, 'a pipeline', ['name', 'title', 'script', 'steps'], diagnostics);
  const [name, title] = [fields.required('name'), fields.scalar('title')].map(
    (text) => text && variables.expanded(text),
  );
  const script = fields.scalar('script');
  const preamble = script ? [...globalScripts, scriptFile(script, config)] : globalScripts;
  const steps = fields
    .items('steps')
    .flatMap((step) => translateStep(step, { name: name?.text ?? '', preamble }, config));
  // As a name it would hide the record of a step that is called the same.
  return nativeTable({ description: title ?? name, tags: name, steps }, node.span);
}
