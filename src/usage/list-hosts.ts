import type { Binding, Credentials, Expr, HostDefinition, Program } from '../program/index.ts';
import { siteVariables } from '../program/site.ts';
import { allExpressions } from '../program/walk.ts';
import { constantOf } from '../values/constants.ts';
import { printable } from '../values/display.ts';
import { holdsSecret } from '../values/secrets/secret-name.ts';
import { showText } from '../values/show.ts';
import { Numeral, type Value } from '../values/value.ts';

const MASK = '***';

interface ShownHost {
  name: string;
  address: string;
  port?: Value;
  username?: string;
  groups: string[];
  variables: { name: string; value: Value; defaultSource?: string }[];
}

/** The text of `--list-hosts`. */
export function renderHosts(program: Program, hosts: HostDefinition[]): string {
  const lines = shownHosts(program, hosts).flatMap(({ name, address, port, username, groups, variables }) => [
    `${name}: ${username ? `${username}@` : ''}${address}${port ? `:${port}` : ''}${groups.length > 0 ? ` (${groups.join(', ')})` : ''}`,
    ...variables.map(({ name, value, defaultSource }) => {
      if (defaultSource !== undefined) return `  ${name} = ${defaultSource} (default)`;
      return `  ${name} = ${value === MASK ? MASK : toJson(value)}`;
    }),
  ]);
  return printable(lines.map((line) => `${line}\n`).join(''));
}

export function renderHostsJson(program: Program, hosts: HostDefinition[]): string {
  const withGivenValues = shownHosts(program, hosts).map((host) => {
    const given = host.variables.filter(({ defaultSource }) => defaultSource === undefined);
    return { ...host, variables: Object.fromEntries(given.map(({ name, value }) => [name, value])) };
  });
  return `${toJson({ version: 1, hosts: withGivenValues })}\n`;
}

/** The hosts with their secrets masked. */
export function shownHosts(program: Program, hosts: HostDefinition[]): ShownHost[] {
  const declared = siteVariables(program);
  const spellings = new Map(declared.map(({ name, written }) => [name, written]));
  const defaults = new Map(declared.map((input) => [input.default, input.defaultSource]));
  const secrets = new Set(program.inventory?.secrets?.map(showText));
  const logins: Credentials[] = [program.credentials, program.server ?? {}, ...program.hosts];
  const passwords = logins.map(({ password, passphrase, sudoPassword }) => [password, passphrase, sudoPassword]);
  const inPasswords = new Set(allExpressions(passwords).flatMap((part) => (part.kind === 'variable' ? part.name : [])));
  const isSecret = (part: Expr): boolean => part.kind === 'literal' && secrets.has(showText(part));
  const hasSecretKey = (part: Expr): boolean =>
    part.kind === 'table' && part.entries.some(({ key }) => key && holdsSecret(showText(key)));
  const variable = ({ name, value, secret }: Binding): ShownHost['variables'][number] => {
    const isHidden =
      secret ||
      holdsSecret(name) ||
      inPasswords.has(name) ||
      allExpressions(value).some((part) => isSecret(part) || hasSecretKey(part));
    const defaultSource = defaults.get(value);
    return {
      name: spellings.get(name) ?? name,
      value: isHidden ? MASK : shown(value),
      defaultSource: isHidden && defaultSource ? MASK : defaultSource,
    };
  };
  const setting = (expr: Expr): string => (isSecret(expr) ? MASK : showText(expr));
  return hosts.map(({ name, host, port, username, tags, variables }) => ({
    name,
    address: host ? setting(host) : name,
    port: port && (isSecret(port) ? MASK : shown(port)),
    username: username && setting(username),
    groups: tags.filter((tag) => tag !== 'ungrouped'),
    variables: variables.map(variable),
  }));
}

/** What only a run can work out is shown as it was written. */
const shown = (expr: Expr): Value => constantOf(expr) ?? showText(expr);

const toJson = (value: unknown): string =>
  JSON.stringify(value, function (this: Record<string, unknown>, key, converted) {
    const part = this[key];
    return part instanceof Numeral ? part.value : converted;
  });
