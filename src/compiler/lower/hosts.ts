import type { Credentials, Expr, HostDefinition, Provider, Span } from '../../runtime/program/index.ts';
import { selectHosts, splitSelector } from '../../runtime/program/selector.ts';
import { toBoolean, toDuration } from '../../runtime/values/convert.ts';
import { toPort, toTransport } from '../../runtime/values/settings.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import { entriesOf, itemsOf, type ListNode, type ScalarNode } from '../read/node.ts';
import type { HostNode, ScenarioNode } from '../schema/nodes.ts';
import { lowerCommand } from './actions/command.ts';
import { rejectIdle, reportMissing } from './actions/fields.ts';
import { flagOf, lowerVariables, maybeText, namesIn } from './bindings.ts';
import type { Lowering, Place } from './context.ts';
import { Names } from './names.ts';
import { lowerLocalPath } from './paths.ts';
import { literal } from './templates/holes.ts';
import { constantOf, lowerOption, lowerText, lowerTyped } from './values.ts';

type ProviderNode = NonNullable<NonNullable<ScenarioNode['fields']['providers']>['fields'][string]>;

const SLURM_SETTINGS = ['nodes', 'partition', 'time', 'gpus', 'account', 'args'] as const;

export const lowerCredentials = (fields: Partial<HostNode['fields']>, place: Place): Credentials =>
  withoutAbsent({
    username: maybeText(fields.username, place),
    password: maybeText(fields.password, place),
    privateKey: fields.private_key && lowerLocalPath(fields.private_key, place),
    passphrase: maybeText(fields.passphrase, place),
    sudoPassword: maybeText(fields.sudo_password, place),
    sudo: lowerOption(fields.sudo, place, 'sudo', toBoolean, 'text'),
  });

// An absent field must not hide the one from `[credentials]`.
const withoutAbsent = <Fields extends object>(fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;

export function lowerHost(name: string, at: Span, { fields }: HostNode, file: Place): HostDefinition {
  const place = { ...file, variables: new Names(namesIn(fields.variables), file.variables) };
  const { jump, transport, host_key } = fields;
  if (host_key && !host_key.text.includes('{') && !/^SHA256:[A-Za-z0-9+/]{43}=?$/.test(host_key.text))
    place.lowering.report(
      messages.badValue('`host_key` is not a SHA256: fingerprint', 'ssh-keygen -lf KEY.pub prints it'),
      host_key.span,
    );
  const hops = itemsOf(jump)
    .flatMap((hop) => [literal(',', hop.span), lowerText(hop, place)])
    .slice(1);
  return {
    name,
    host: maybeText(fields.host, place),
    port: lowerOption(fields.port, place, 'port', toPort),
    tags: itemsOf(fields.tags).map(({ text }) => text),
    variables: lowerVariables(fields.variables, place),
    jump: hops.length > 1 ? { kind: 'text', parts: hops, at: jump?.span } : hops[0],
    hostKey: maybeText(host_key, place),
    connectTimeout: lowerOption(fields.connect_timeout, place, 'connect_timeout', toDuration),
    transport:
      transport?.kind === 'list'
        ? lowerWords(transport, place)
        : lowerOption(transport, place, 'transport', toTransport, 'words'),
    tty: lowerOption(fields.tty, place, 'tty', toBoolean, 'text'),
    ...lowerCredentials(fields, place),
    at,
  };
}

const lowerWords = ({ items, span }: ListNode<ScalarNode>, place: Place): Expr => ({
  kind: 'list',
  items: items.map((item) => lowerText(item, place)),
  at: span,
});

export function lowerSelector(node: ScalarNode | ListNode<ScalarNode>, place: Place): Expr {
  if (node.kind === 'list')
    return { kind: 'list', items: node.items.map((item) => lowerTyped(item, place, 'words')), at: node.span };
  return typeof node.value === 'string' ? lowerTyped(node, place, 'words') : lowerText(node, place);
}

/** The variables of the hosts that a selector may pick. */
export function hostVariablesFor(selector: Expr | undefined, lowering: Lowering): Set<string> {
  const key = selector ? JSON.stringify(constantOf(selector) ?? 'all') : '';
  const variables = lowering.hostVariables.get(key) ?? findHostVariables(selector, lowering);
  lowering.hostVariables.set(key, variables);
  return variables;
}

function findHostVariables(selector: Expr | undefined, { document }: Lowering): Set<string> {
  const describe = (name: string, { fields }: HostNode) => ({
    name,
    tags: itemsOf(fields.tags).map(({ text }) => text),
    names: namesIn(fields.variables),
  });
  const server = document.fields.server && describe('server', document.fields.server);
  const named = selector ? entriesOf(document.fields.hosts).map(({ key, node }) => describe(key, node)) : [];
  const patterns = [(selector && constantOf(selector)) ?? 'all']
    .flat()
    .flatMap((pattern) => splitSelector(String(pattern)));
  try {
    return new Set(selectHosts(patterns, named, server).hosts.flatMap(({ names }) => names));
  } catch (error) {
    // Flow analysis reports a bad /regex/.
    if (error instanceof SyntaxError) return new Set();
    throw error;
  }
}

export function lowerProvider(name: string, at: Span, node: ProviderNode, place: Place): Provider | undefined {
  const { type, checkout, checkin, keep } = node.fields;
  const common = { name, keep: flagOf(keep), at };
  if (type?.text === 'slurm') {
    for (const key of ['checkout', 'checkin']) rejectIdle(node, key, 'a provider that is not type = "slurm"', place);
    const settings = SLURM_SETTINGS.flatMap((setting) => {
      const value = node.fields[setting];
      return value
        ? [{ name: setting, value: value.kind === 'list' ? lowerWords(value, place) : lowerText(value, place) }]
        : [];
    });
    return { ...common, type: 'slurm', settings };
  }
  for (const key of SLURM_SETTINGS) rejectIdle(node, key, 'type = "slurm"', place);
  if (!checkout) return reportMissing(name, ['checkout'], node, place);
  return {
    ...common,
    type: 'command',
    checkout: lowerCommand(checkout, place),
    checkin: checkin && lowerCommand(checkin, place),
  };
}
