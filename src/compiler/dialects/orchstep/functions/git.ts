import { tableAt } from '../../../../files/documents/build.ts';
import { type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import { own } from '../../../../values/operators.ts';
import { textIn, textNode, valueIn } from '../../go-template/document.ts';
import { command } from '../../go-template/shell/command.ts';
import { choice } from '../../go-template/values/combine.ts';
import { asText } from '../../go-template/values/convert.ts';
import { typed } from '../../go-template/values/value.ts';
import { call, method } from '../../kit/expr.ts';
import type { Fields } from '../../kit/fields.ts';
import type { Draft } from '../../kit/native.ts';
import { folderOf } from '../context/folders.ts';
import { fieldsOf, refuseAt, type WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { envOf, quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';
import { commandResult } from './shell.ts';

const KEYS = [
  ...['operation', 'cmd', 'url', 'repo', 'dest', 'dir', 'path', 'branch', 'tag', 'ref', 'commit', 'version', 'remote'],
  ...['depth', 'single_branch', 'force', 'message', 'token', 'auth', 'timeout'],
] as const;

type GitKey = (typeof KEYS)[number];

const REVISION_KEYS: GitKey[] = ['branch', 'tag', 'ref', 'commit', 'version'];

/** Gives git the login from the environment, where no list of processes shows it, and keeps it from the user's own helpers. */
const LOGIN_FROM_ENV = [
  ...['-c', 'credential.helper='],
  ...['-c', 'credential.helper=!printf "username=%s\\npassword=%s\\n" "$GIT_LOGIN_NAME" "$GIT_LOGIN_TOKEN" #'],
];

/** The user's own git: `do` is its arguments, or else `args` describes one of the common operations. */
export function git(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'git', KEYS);
  const written = args.scalar('operation') ?? args.scalar('cmd') ?? fields.required('do');
  const words = written && operationWords(written.text, args, place);
  const timeout = quantity(args.scalar('timeout'), place);
  const login = loginOf(args, place);
  const result = resultOf(args, place);
  if (words) {
    const env = login && { env: new Map([...envOf(tableAt(fields.get('env')), place), ...login]) };
    const local = ['git', ...(login ? LOGIN_FROM_ENV : []), ...words];
    return { draft: { local, ...env, cwd: folderOf(place), timeout }, result };
  }
  const idle = firstOf(args, 'operation', 'url', 'repo', ...REVISION_KEYS, 'message', 'force');
  if (written && (idle || login))
    refuseAt(
      place,
      `git operation \`${written.text}\` with \`args\``,
      'write the whole git command in `do`',
      written.span,
    );
  const folder = firstOf(args, 'dest', 'dir', 'path');
  const local = written && command(withProgram(written), scopeOf(place), step.variables);
  return { draft: { local, cwd: folderOf(place, folder), timeout }, result };
}

const firstOf = (args: Fields<GitKey>, ...keys: GitKey[]): ScalarNode | undefined =>
  keys.map((key) => args.scalar(key)).find(Boolean);

/** The arguments of git, if it is one of the common operations. */
function operationWords(operation: string, args: Fields<GitKey>, place: WorkflowPlace): Draft[] | undefined {
  const given = (...keys: GitKey[]): Draft[] => {
    const node = firstOf(args, ...keys);
    return node ? [textIn(node, scopeOf(place))] : [];
  };
  const flag = (name: string, values: Draft[]): Draft[] => values.flatMap((value) => [name, value]);
  const ifSet = (key: GitKey, word: string): Draft[] => (args.flag(key) ? [word] : []);
  const depth = flag('--depth', given('depth'));
  if (operation === 'clone') {
    // `force` is not followed here: it could only mean deleting the destination, and git refuses one that holds files.
    const options = [
      ...flag('--branch', given(...REVISION_KEYS)),
      ...depth,
      ...ifSet('single_branch', '--single-branch'),
    ];
    return ['clone', ...options, '--', ...given('url', 'repo'), ...given('dest', 'dir', 'path')];
  }
  const revision = operand(firstOf(args, ...REVISION_KEYS), place);
  const remote = args.get('remote') || revision.length === 0 ? operand(args.scalar('remote'), place) : ['origin'];
  const force = ifSet('force', '--force');
  const operations: Record<string, Draft[] | undefined> = {
    checkout: ['checkout', ...force, ...revision],
    fetch: ['fetch', ...force, ...depth, ...remote, ...revision],
    pull: ['pull', ...force, ...remote, ...revision],
    // With a message it would commit first, and what it would add is not known.
    push: args.get('message') ? undefined : ['push', ...force, ...remote, ...revision],
    commit: args.get('message') && ['commit', ...flag('--message', given('message'))],
    'list-tags': ['tag', '--list'],
    'list-branches': ['branch', '--all', '--format=%(refname:short)'],
  };
  const words = own(operations, operation);
  return words && [...flag('-C', given('dest', 'dir', 'path', 'repo')), ...words];
}

/** git would take a value such as `--upload-pack=…` for an option, and run it. `--` is no help: `git pull` drops it. */
function operand(node: ScalarNode | undefined, place: WorkflowPlace): Draft[] {
  if (!node?.text.trimStart().startsWith('{{')) return node ? [textIn(node, scopeOf(place))] : [];
  const text = asText(valueIn(node, scopeOf(place)));
  const refusal = typed.text(call('fail', 'the name of a git remote or revision may not start with -'));
  return [textNode(choice(typed.boolean(method(text, 'startsWith', '-')), refusal, text), node.span)];
}

function loginOf(args: Fields<GitKey>, place: WorkflowPlace): [string, Draft][] | undefined {
  const node = args.get('auth');
  const auth = node && fieldsOf(node, '`auth`', ['type', 'token', 'username', 'password'], place);
  const secret = args.scalar('token') ?? auth?.scalar('token') ?? auth?.scalar('password');
  if (node && !secret) refuseAt(place, '`auth` with no token or password', 'set GIT_SSH_COMMAND in `env`', node.span);
  // The default patterns match this name, unless `env_security` has turned them off.
  if (secret) place.translation.secretEnv.add('GIT_LOGIN_TOKEN');
  const user = auth?.scalar('username');
  return (
    secret && [
      ['GIT_LOGIN_NAME', user ? textIn(user, scopeOf(place)) : 'x-access-token'],
      ['GIT_LOGIN_TOKEN', textIn(secret, scopeOf(place))],
    ]
  );
}

const resultOf =
  (args: Fields<GitKey>, place: WorkflowPlace): WorkflowStepBody['result'] =>
  (key, run) => {
    if (key === 'tags' || key === 'branches')
      return typed.texts(call('words', asText(run.field('stdout', { kind: 'text' }))));
    const argument = own<GitKey[]>({ dest: ['dest', 'dir', 'path'], url: ['url', 'repo'] }, key);
    const node = argument && firstOf(args, ...argument);
    return node ? valueIn(node, scopeOf(place)) : commandResult(key, run);
  };

function withProgram(node: ScalarNode): ScalarNode {
  if (/^\s*git\s/m.test(node.text)) return node;
  const text = `git ${node.text}`;
  return { ...node, text, value: text, locate: (offset, length) => spanWithin(node, Math.max(0, offset - 4), length) };
}
