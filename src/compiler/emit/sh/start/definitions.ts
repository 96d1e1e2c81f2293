import type { Binding, Credentials, Expr, HostDefinition } from '../../../../program/index.ts';
import { readsFiles } from '../../../../program/settled.ts';
import { siteVariables, takesInventory } from '../../../../program/site.ts';
import { allExpressions, isGenerator } from '../../../../program/walk.ts';
import { envFileWords } from '../actions/file-words.ts';
import type { Code } from '../expressions/code.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { globPattern, quote, slotOf } from '../words.ts';

/** The file's variables, hosts and env. */
export function defineScenario(script: ScenarioPart): void {
  const { variables, server, hosts, providers, credentials, inventory } = script.program;
  script.define('define_scenario', 'Variables and hosts. What is marked @ is worked out when first read.', (code) => {
    for (const binding of variables)
      code.line(`store_put 0 ${slotOf(binding.name)} ${slotWord(binding, 'value_of', code)}`);
    for (const [number, host] of [server, ...hosts].entries()) if (host) defineHost(host, number, code);
    const ofHosts = [server, ...hosts].flatMap((host) => host?.variables ?? []);
    const defaults = siteVariables(script.program).flatMap(({ name, default: value }) =>
      value ? { name, value } : [],
    );
    const generated = [...variables, ...ofHosts, ...defaults].filter(isGenerated);
    if (generated.length > 0)
      code.line(`_generated=${quote([...new Set(generated.map(({ name }) => slotOf(name)))].join(' '))}`);
    if (providers.length > 0) code.line('_has_providers=1');
    if (inventory?.emptyGroups) code.line(`_empty_groups=${quote(inventory.emptyGroups.join('\t'))}`);
    const secrets = (inventory?.secrets ?? []).map((value) => slotWord({ name: 'secret', value }, 'inventory', code));
    if (secrets.length > 0) code.line(`_inventory_secrets=${quote(secrets.join(' '))}`);
    if (takesInventory(script.program)) code.run('take_site_hosts');
  });
  script.define('credentials', 'For the hosts that have none of their own.', (code) => {
    for (const { name, value } of credentialFields(credentials)) code.part(name, () => code.result(value));
  });
  defineEnv(script);
}

const isGenerated = ({ value }: Binding): boolean => !readsFiles(value) && allExpressions(value).some(isGenerator);

export function slotWord({ name, value, at }: Binding, prefix: string, outer: Code, rootNames: string[] = []): string {
  const literal = outer.script.literal(value);
  if (literal !== undefined) return quote(literal);
  const write = (code: Code): void => {
    code.rootNames = new Set(rootNames);
    code.result(value);
  };
  return `@${outer.script.define(`${prefix}_${name}`, name, write, at ?? value.at ?? outer.at)}`;
}

const given = (fields: Record<string, Expr | undefined>): Binding[] =>
  Object.entries(fields).flatMap(([name, value]) => (value ? { name, value } : []));

const credentialFields = ({ username, password, privateKey, passphrase, sudoPassword, sudo }: Credentials): Binding[] =>
  given({
    ...{ username, password, passphrase, sudo_password: sudoPassword, sudo },
    private_key: privateKey?.path,
    private_key_base: privateKey && { kind: 'literal', value: privateKey.base ?? null },
  });

function defineHost(definition: HostDefinition, number: number, code: Code): void {
  const { name, tags, variables, host, port, jump, hostKey, connectTimeout, transport, tty } = definition;
  const fields = given({ host, port, jump, host_key: hostKey, connect_timeout: connectTimeout, transport, tty });
  fields.push(...given({ ssh_config: definition.sshConfig, ssh_options: definition.sshOptions }));
  code.at = definition.at;
  code.line(`define_host ${number} ${[name, ...tags].map(quote).join(' ')}`);
  for (const field of [...fields, ...credentialFields(definition)])
    code.line(`host_set ${number} ${field.name} ${slotWord(field, `host_${name}`, code)}`);
  for (const [index, binding] of variables.entries()) {
    const notYetSeen = variables.slice(index).map((later) => later.name);
    code.line(
      `host_variable ${number} ${slotOf(binding.name)} ${slotWord(binding, `host_${name}_value_of`, code, notYetSeen)}`,
    );
  }
}

function defineEnv(script: ScenarioPart): void {
  const { env, envFiles, secretEnv } = script.program;
  script.define('load_file_env', "Env files, and then the file's own `env`.", (code) => {
    code.line('local _in_scope=b0');
    for (const file of envFiles) code.run('load_env_file', ...envFileWords(file, code));
    code.run('load_given_env_files');
    if (env.length > 0) code.line(`defer_env ${env.map(({ name }) => quote(name)).join(' ')}`);
  });
  script.define('file_env', '', (code) => {
    for (const { name, value } of env) code.part(quote(name), () => code.line(`_r=${code.text(value)}`));
  });
  script.define('is_secret_name', `secret_env: ${secretEnv.join(' ')}`, (code) => {
    if (secretEnv.length > 0)
      code.line(`case $1 in ${secretEnv.map((glob) => globPattern(glob, true) || "''").join(' | ')}) return 0 ;; esac`);
    code.line('return 1');
  });
}
