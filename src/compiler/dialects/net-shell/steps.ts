import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { DialectContext } from '../dialect.ts';
import { method, path } from '../kit/expr.ts';
import { Fields } from '../kit/fields.ts';
import { isIdentifier } from '../kit/names.ts';
import { type Draft, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';
import type { Scripts } from './scripts.ts';
import type { Variables } from './variables.ts';

export interface NetShellConfig extends Pick<DialectContext, 'diagnostics' | 'builtinValue'> {
  variables: Variables;
  scripts: Scripts;
  defaultTimeout?: ScalarNode;
}

const STEP_KEYS = ['name', 'title', 'script', 'timeout_seconds', 'servers', 'extract', 'variables'] as const;

/** Every variable is in the scripts' environment too, if the shell can spell its name. */
export const exported = (names: string[]): Map<string, Draft> =>
  new Map(names.filter(isIdentifier).map((name) => [name, template(placeholder(name))]));

/** The step, and those that hand what it extracts on to every later script. */
export function translateStep(node: Node, config: NetShellConfig): Node[] {
  const { diagnostics, variables, scripts } = config;
  const step = new Fields(node, 'a step', STEP_KEYS, diagnostics);
  const [name, script] = [step.required('name'), step.required('script')];
  if (!name || !script) return [];
  const own = step.scalarEntries('variables').map(({ key, node }) => [key, variables.text(node)] as const);
  const ownNames = own.map(([key]) => key);
  const servers = step.scalars('servers').map((server) => variables.text(server));
  const command = scripts.command(script, ownNames);
  const rules = step.items('extract').flatMap((rule) => extraction(rule, diagnostics));
  // A host keeps what it extracts, which would hide the value that a later step gives the same name.
  const heldAs = (variable: string): string => (servers.length > 0 ? `${variable}_on_host` : variable);
  const main = {
    name,
    description: step.scalar('title'),
    hosts: unlessEmpty(servers),
    variables: unlessEmpty(new Map(own)),
    env: unlessEmpty(exported(ownNames)),
    [servers.length > 0 ? 'remote' : 'local']: command,
    timeout: step.scalar('timeout_seconds') ?? config.defaultTimeout,
    extract: unlessEmpty(new Map(rules.map(([variable, rule]) => [heldAs(variable), rule]))),
  };
  const names = rules.map(([variable]) => variable);
  for (const variable of names) variables.add(variable);
  const lastResult = method(path(config.builtinValue('steps'), name.text, 'results'), 'at', -1);
  const fromHost = names.map(
    (variable) => [variable, template(path(lastResult, 'outputs', canonicalName(heldAs(variable))))] as const,
  );
  const set = servers.length > 0 ? unlessEmpty(new Map<string, Draft>(fromHost)) : undefined;
  const env = unlessEmpty(exported(names));
  return [main, set && { set }, env && { environ: { set: env } }].flatMap((draft) =>
    draft ? [nativeTable(draft, node.span)] : [],
  );
}

function extraction(node: Node, diagnostics: Diagnostics): [string, Draft][] {
  const rule = new Fields(node, 'an extraction', ['name', 'patterns', 'source', 'cascade'], diagnostics);
  const [name, source, patterns] = [rule.required('name'), rule.scalar('source'), rule.scalars('patterns')];
  if (patterns.length === 0) rule.required('patterns');
  if (rule.flag('cascade') === false && patterns.length > 1)
    diagnostics.report(untranslatable('net-shell', '`cascade: false`', 'join the patterns into one with |'), node.span);
  const from = source?.text === 'stdout' ? undefined : source;
  return name ? [[name.text, patterns.length === 1 && !from ? patterns[0] : { patterns, from }]] : [];
}
