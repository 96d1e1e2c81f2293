import { counted } from '../compiler/diagnostics/counted.ts';
import { visible } from '../compiler/emit/visible.ts';
import type { PayloadEntry } from '../files/payload.ts';
import { groupNotes } from '../usage/inputs.ts';
import type { InputSummary, Manifest } from './manifest.ts';

/** A longer list would bury the program. The manifest has it all. */
const LONGEST_LIST = 100;

export const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

export const section = (title: string, lines: string[]): string[] =>
  lines.length > 0 ? [title, ...indented(lines)] : [];

export const shortened = (lines: string[], most: number): string[] =>
  lines.length > most
    ? [...lines.slice(0, most), `and ${lines.length - most} more, which \`scc inspect\` lists`]
    : lines;

/** The lines that open a bundle of any target, each safe inside a comment. */
export function headerLines(manifest: Manifest): string[] {
  const lines = [
    ...overview(manifest, LONGEST_LIST),
    ...section('Licences, in full at the end:', licenceLines(manifest)),
    '',
    'Run it with --help for its options, --dry-run to see what it would do, or --verify to check it.',
    'A syntax error at the start means that this copy is damaged or cut short; nothing has run.',
  ];
  return lines.map(visible);
}

export function overview(manifest: Manifest, most = Infinity): string[] {
  const { name, environment, description, product, entries, actions, actionsAsRoot, holdsSecrets, node } = manifest;
  const listed = (title: string, lines: string[]): string[] => section(title, shortened(lines, most));
  const entryLines = entries.flatMap((entry) =>
    entry.name
      ? [[entry.name, entry.description].filter(Boolean).join(': '), ...indented(entry.inputs.map(inputLine))]
      : [],
  );
  const groupLines = (manifest.site ?? []).flatMap((group) => [
    `${group.name}: ${groupNotes(group)}`,
    ...indented(group.variables.map(inputLine)),
  ]);
  const work = manifest.isPlaybook
    ? `an Ansible playbook of ${counted(actions, 'task')}, any of which may run as root through sudo`
    : `${counted(actions, 'action')}, ${actionsAsRoot} as root through sudo`;
  return [
    `${name}${environment ? ` (environment ${environment})` : ''}`,
    ...(description?.trim().split('\n') ?? []),
    ...(product ? [`Delivers ${product.name} ${product.version}.`] : []),
    `Built by scc ${manifest.compiler} for ${manifest.target}: ${work}.`,
    ...(node
      ? [`It holds Node ${node.version} for Linux on ${node.arch}, from a binary with sha256 ${node.sha256}`]
      : []),
    ...(holdsSecrets ? ['Built with --embed-secrets: keep this file as you would keep a password.'] : []),
    '',
    ...listed('Entry points:', entryLines),
    ...listed('Hosts:', manifest.hosts.map(hostLine)),
    ...listed('Groups of hosts, which -i gives:', groupLines),
    ...listed('Inputs:', manifest.inputs.map(inputLine)),
    ...listed(`Embedded files${manifest.payloadFile ? ', in the .payload file' : ''}:`, manifest.files.map(fileLine)),
    ...listed(
      'Read where it runs:',
      manifest.readAtRunTime.map(({ path, why }) => `${path}: ${why}`),
    ),
    ...listed(
      'Secrets left out:',
      manifest.secretsLeftOut.map(({ what, supply }) => `${what}: ${supply}`),
    ),
  ];
}

export const licenceLines = ({ licences }: Manifest): string[] =>
  licences.map(({ name, version, licence }) => `${name} ${version}: ${licence}`);

function hostLine({ name, address, port, username, tags }: Manifest['hosts'][number]): string {
  const place = `${username ? `${username}@` : ''}${address}${port ? ` port ${port}` : ''}`;
  return `${name}: ${place}${tags.length > 0 ? ` (${tags.join(', ')})` : ''}`;
}

function inputLine(input: InputSummary): string {
  const need = input.default === undefined ? input.required && 'required' : `default ${input.default}`;
  const command = input.command && `from the command ${JSON.stringify(input.command)}`;
  const notes = [
    input.type,
    input.secret && 'secret',
    need,
    command,
    input.choices && `one of ${input.choices.join(' | ')}`,
  ];
  return `${input.name} (${notes.filter(Boolean).join(', ')})${input.description ? `: ${input.description}` : ''}`;
}

function fileLine({ path, type, mode, size, sha256, target }: PayloadEntry): string {
  if (type === 'link') return `${path} -> ${target}`;
  const digits = `mode ${mode.toString(8).padStart(4, '0')}`;
  return type === 'folder' ? `${path}/ (${digits})` : `${path} (${digits}, ${counted(size, 'byte')}) sha256 ${sha256}`;
}
