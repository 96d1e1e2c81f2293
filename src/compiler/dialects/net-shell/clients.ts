import { tableAt } from '../../../files/documents/build.ts';
import { type Node, scalarsIn, type TableEntry } from '../../../files/documents/node.ts';
import { untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { nativeTable } from '../kit/native.ts';
import type { NetShellConfig } from './config.ts';

const CLIENT_KEYS = ['name', 'execution_method', 'ssh_config', 'websocket_config'] as const;
const SSH_KEYS = ['host', 'port', 'username', 'password', 'private_key_path', 'timeout_seconds'] as const;

export function translateClient(node: Node, { diagnostics, variables }: NetShellConfig): Node {
  const client = lenientFields(node, 'a client', CLIENT_KEYS, diagnostics);
  const method = client.required('execution_method');
  if (method?.text === 'local') return nativeTable({ transport: 'local' }, node.span);
  if (method && method.text !== 'ssh') {
    const wayRound = 'use ssh, or in a native file give the host a `transport` command that carries a shell';
    diagnostics.report(untranslatable('net-shell', `execution method \`${method.text}\``, wayRound), method.span);
  }
  const settings = client.get('ssh_config') ?? (method?.text === 'ssh' ? client.required('ssh_config') : undefined);
  if (!settings) return nativeTable({}, node.span);
  // net-shell accepts `session_timeout_seconds` and never reads it.
  const ssh = lenientFields(settings, '`ssh_config`', [...SSH_KEYS, 'session_timeout_seconds'], diagnostics);
  ssh.required('host');
  const [host, port, username, password, private_key, connect_timeout] = SSH_KEYS.map((key) => {
    const value = ssh.scalar(key);
    return value && variables.text(value);
  });
  return nativeTable({ host, port, username, password, private_key, connect_timeout }, node.span);
}

export const passwordsOf = (clients: TableEntry<Node>[]): string[] =>
  clients
    .flatMap(({ node }) => scalarsIn(tableAt(node, 'ssh_config')?.fields.password))
    .flatMap(({ text }) => text || []);
