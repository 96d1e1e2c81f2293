import { isAbsolute } from 'node:path';
import { makeTable, makeVerbatim } from '../../../files/documents/build.ts';
import { type Node, type ScalarNode, scalarsIn, type TableEntry } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import type { DialectContext, Translate } from '../dialect.ts';
import { call, literal } from '../kit/expr.ts';
import type { Fields } from '../kit/fields.ts';
import { lenientFields } from '../kit/lenient-fields.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { literalText, substitute, templateAt } from '../kit/template.ts';
import { withParents } from './layers.ts';
import { ScenarioRsVariables } from './variables.ts';

const TOP_KEYS = ['credentials', 'server', 'steps', 'sequences', 'variables', 'tasks'] as const;
const STEP_KEYS = ['name', 'task', 'sequence', 'on-fail', 'on_fail'] as const;
const LOGIN_KEYS = ['username', 'password', 'private_key'] as const;

export const translate: Translate = async (document, context) => {
  const merged = await withParents(document, context);
  if (!merged) return document;
  const file = lenientFields(merged, 'the file', TOP_KEYS, context.diagnostics);
  const section = <Key extends string>(name: (typeof TOP_KEYS)[number], keys: readonly Key[]): Fields<Key> =>
    lenientFields(file.get(name) ?? makeTable(document.span), `\`${name}\``, keys, context.diagnostics);
  const server = section('server', ['host', 'port']);
  const login = section('credentials', LOGIN_KEYS);
  const variables = new ScenarioRsVariables(file.get('variables'), login.scalar('username'), context);

  const steps = file.items('steps').map((step) => lenientFields(step, 'a step', STEP_KEYS, context.diagnostics));
  const named = new Set(steps.flatMap((step) => STEP_KEYS.slice(1).flatMap((key) => namesIn(step.get(key)))));
  const sequences = file.entries('sequences').filter(({ key }) => named.has(key));
  for (const name of sequences.flatMap(({ node }) => namesIn(node))) named.add(name);
  const tasks = section('tasks', ['remote_sudo', 'sftp_copy']);
  const reached = (group: 'remote_sudo' | 'sftp_copy', translateTask: typeof commandTask): Map<string, Draft> =>
    tableOf(tasks.entries(group), named, (node) => translateTask(node, variables, context));
  // It never adds sudo: a command that needs root says so itself.
  const groups = {
    remote: unlessEmpty(reached('remote_sudo', commandTask)),
    sftp_copy: unlessEmpty(reached('sftp_copy', uploadTask)),
  };
  return nativeTable(
    {
      server: { host: setting(server.required('host')), port: setting(server.scalar('port')) },
      credentials: credentialsOf(login, document.span),
      variables: variables.declarations(),
      steps: steps.map(({ table }) => table),
      sequences: unlessEmpty(tableOf(sequences, named, (node) => node)),
      tasks: unlessEmpty(groups),
    },
    document.span,
  );
};

const namesIn = (node: Node | undefined): string[] => scalarsIn(node).map(({ text }) => text);

const tableOf = (entries: TableEntry<Node>[], kept: Set<string>, make: (node: Node) => Draft): Map<string, Draft> =>
  new Map(entries.filter(({ key }) => kept.has(key)).map(({ key, node }) => [key, make(node)]));

/** Plain text to scenario-rs. `{env:NAME}` could never have worked there, so it reads the environment. */
const setting = (node: ScalarNode | undefined, pattern = /\{env:(\w+)\}/g): ScalarNode | undefined =>
  node && substitute(node, pattern, ([, name = '']) => call('env', name));

/** A password is used in place of a key. A key's path starts beside the file that was named, whichever file wrote it. */
function credentialsOf(login: Fields<(typeof LOGIN_KEYS)[number]>, mainFile: Span): DraftTable {
  const password = login.scalar('password');
  const key = password ? undefined : login.scalar('private_key');
  const isInMainFile = key?.span.file === mainFile.file;
  return {
    username: setting(login.required('username')),
    password: setting(password, /^\{env:(\w+)\}$/g),
    private_key: setting(key && !isInMainFile ? makeVerbatim(key.text, mainFile) : key),
  };
}

function wording(task: Fields<'description' | 'error_message'>): DraftTable {
  const [description, message] = [task.scalar('description'), task.scalar('error_message')];
  return { description: description && literalText(description), error_message: message && literalText(message) };
}

function commandTask(node: Node, variables: ScenarioRsVariables, context: DialectContext): Node {
  const task = lenientFields(node, 'a task', ['command', 'description', 'error_message'], context.diagnostics);
  const written = task.required('command');
  const command = written && variables.command(written);
  const hasSeveralLines = command?.text.trim().includes('\n');
  return nativeTable({ command, errexit: hasSeveralLines ? false : undefined, ...wording(task) }, node.span);
}

function uploadTask(node: Node, variables: ScenarioRsVariables, context: DialectContext): Node {
  const task = lenientFields(
    node,
    'a task',
    ['source', 'destination', 'description', 'error_message'],
    context.diagnostics,
  );
  const [source, destination] = (['source', 'destination'] as const).map((key) => {
    const written = task.required(key);
    return written && variables.text(written);
  });
  return nativeTable({ source: source && inWorkingDirectory(source), destination, ...wording(task) }, node.span);
}

/** A path that starts with a value is never looked for beside the scenario. */
const inWorkingDirectory = (path: ScalarNode): ScalarNode =>
  path.parts?.[0]?.is === 'text' && !isAbsolute(path.text) ? templateAt(path.span, literal('./'), path) : path;
