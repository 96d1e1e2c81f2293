import { itemsOf } from '../../files/documents/node.ts';
import type { Credentials, HostDefinition, Span } from '../../program/index.ts';
import { toBoolean, toDuration } from '../../values/convert.ts';
import { toPort, toTransport } from '../../values/settings.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { HostNode } from '../schema/nodes.ts';
import { canonicalKeys, lowerVariables, maybeText } from './bindings.ts';
import type { Place } from './context.ts';
import { ShadowingNames } from './names.ts';
import { lowerLocalPath } from './paths.ts';
import { literal } from './templates/holes.ts';
import { lowerOption, lowerText, lowerWords } from './values.ts';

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
  const place = { ...file, variables: new ShadowingNames(canonicalKeys(fields.variables), file.variables) };
  const { jump, transport, host_key, ssh_options } = fields;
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
    ...withoutAbsent({
      sshConfig: maybeText(fields.ssh_config, place),
      sshOptions: ssh_options && {
        kind: 'list' as const,
        items: itemsOf(ssh_options).map((option) => lowerText(option, place)),
        at: ssh_options.span,
      },
    }),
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
