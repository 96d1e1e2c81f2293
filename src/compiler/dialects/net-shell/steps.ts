import type { Node, ScalarNode, TableEntry } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { binary, member, variable } from '../kit/expr.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { failingForMissingFile } from '../kit/missing-file.ts';
import { bareExpression, type Draft, type DraftTable, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { joinTexts } from '../kit/scalars.ts';
import type { NetShellConfig, NetShellPipeline } from './config.ts';
import { environmentOf, exported } from './environment.ts';
import { translateExtractions } from './extract.ts';
import { asCommand, stepScript, wholeFile } from './scripts.ts';
import { unfilled } from './variables.ts';

const STEP_KEYS = ['name', 'title', 'script', 'timeout_seconds', 'servers', 'extract', 'variables'] as const;
const PROGRAM_LOCAL_TIMEOUT = 60;

/** The step, with those that set its variables before it and hand on what it extracts. */
export function translateStep(node: Node, pipeline: NetShellPipeline, config: NetShellConfig): Node[] {
  const { diagnostics, variables, reading } = config;
  const step = lenientFields(node, 'a step', STEP_KEYS, diagnostics);
  const [written, script, title] = [step.required('name'), step.required('script'), step.scalar('title')];
  if (!written || !script) return [];
  const name = variables.expanded(written);
  const servers = step.scalars('servers').map((server) => variables.text(server));
  const isRemote = servers.length > 0;
  const settings = setVariables(step.scalarEntries('variables'), config);

  const source = stepScript(script, config);
  const sources = [...pipeline.preamble, source];
  const code = joinTexts(
    sources.flatMap((each) => each.code ?? []),
    (source.code ?? script).span,
  );
  const given = givenNames(code, { pipeline: pipeline.name, step: name.text, isRemote }, config);
  const own = [...given.keys()];
  const holes = variables.holesIn(code, own);
  const isWholeFile = sources.length === 1 && (reading.followsProgram ? holes.length === 0 : !code.text.includes('{{'));
  const command = (): Draft => {
    if (!source.code) return 'false';
    return source.path && isWholeFile
      ? wholeFile(source.path, source.code, config)
      : asCommand(variables.command(code, holes, own));
  };
  const checks: DraftTable[] = [
    ...sources.flatMap(({ path, isMissing }) => (path && isMissing ? [failingForMissingFile(path, diagnostics)] : [])),
    ...[...new Set(holes.map(([, read = '']) => read))]
      .filter((read) => variables.uncertain.has(read))
      .map(demandValue),
  ];
  const action = { [isRemote ? 'remote' : 'local']: command() };
  const env = environmentOf(code, own, isRemote, config);

  const { names, extract, set } = translateExtractions(step.items('extract'), { name: name.text, isRemote }, config);
  const defaultTimeout = reading.followsProgram
    ? isRemote
      ? undefined
      : PROGRAM_LOCAL_TIMEOUT
    : config.defaultTimeout;
  const main = {
    name,
    description: title && variables.expanded(title),
    hosts: unlessEmpty(servers),
    variables: unlessEmpty(given),
    env: unlessEmpty(env),
    ...action,
    timeout: step.scalar('timeout_seconds') ?? defaultTimeout,
    extract: unlessEmpty(extract),
  };
  // By the tag, `--only` and `--skip` keep these with their step.
  const before = [...settings, ...checks].map((draft) => ({ ...draft, tags: name }));
  const after = [...(set.size > 0 ? [{ set }] : []), ...exporting(names, config)];
  return [...before, main, ...after].map((draft) => nativeTable(draft, node.span));
}

/** A step's variables stay set for all later steps. */
function setVariables(entries: TableEntry<ScalarNode>[], config: NetShellConfig): DraftTable[] {
  const { variables } = config;
  const names = entries.map(({ key }) => key);
  const set = new Map<string, Draft>();
  for (const { key, node } of entries) {
    set.set(key, variables.text({ ...node, value: node.text }, names));
    variables.assign(key, variables.expand(node.text));
    variables.uncertain.delete(key);
  }
  return set.size > 0 ? [{ set }, ...exporting(names, config)] : [];
}

function exporting(names: string[], { variables, reading }: NetShellConfig): DraftTable[] {
  const set = reading.followsProgram ? undefined : unlessEmpty(exported(names, variables));
  return set ? [{ environ: { set } }] : [];
}

/** The names that net-shell gives one script. */
function givenNames(
  { text }: ScalarNode,
  { pipeline, step, isRemote }: { pipeline: string; step: string; isRemote: boolean },
  { reading, variables, builtinValue }: NetShellConfig,
): Map<string, Draft> {
  const given = new Map<string, Draft>([
    ['pipeline_name', template(pipeline)],
    ['step_name', template(step)],
  ]);
  if (isRemote) {
    given.set('ssh_server_name', template(member(builtinValue('host'), 'name')));
    given.set('ssh_server_ip', template(member(builtinValue('host'), 'address')));
  }
  const isGiven = (name: string): boolean =>
    reading.followsProgram ? !isRemote || text.includes(name) : text.includes(name) && !variables.has(name);
  return new Map([...given].filter(([name]) => isGiven(name)));
}

/** net-shell would run the script with the placeholder still in it. */
const demandValue = (name: string): DraftTable => ({
  description: `See that ${name} has a value`,
  assert: {
    that: bareExpression(binary(variable(canonicalName(name)), '!==', unfilled(name))),
    message: template(`no pattern has found a value for ${name}`),
  },
});
