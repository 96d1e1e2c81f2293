import { type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import { own } from '../../../../values/operators.ts';
import { textIn } from '../../go-template/document.ts';
import { command } from '../../go-template/shell/command.ts';
import type { Draft } from '../../kit/native.ts';
import { refuseAt } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';
import { commandResult } from './shell.ts';

const KEYS = [
  'operation',
  'cmd',
  'url',
  'repo',
  'dest',
  'dir',
  'path',
  'branch',
  'tag',
  'ref',
  'commit',
  'remote',
  'depth',
  'timeout',
] as const;

/** The user's own git: `do` is its arguments, or else `args` describes one of the common operations. */
export function git(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'git', KEYS);
  const scope = scopeOf(place);
  const given = (...keys: (typeof KEYS)[number][]): Draft[] =>
    keys
      .flatMap((key) => args.scalar(key) ?? [])
      .slice(0, 1)
      .map((node) => textIn(node, scope));
  const flag = (name: string, values: Draft[]): Draft[] => values.flatMap((value) => [name, value]);
  const written = args.scalar('operation') ?? args.scalar('cmd') ?? fields.required('do');
  const [folder, revision] = [given('dest', 'dir', 'path'), given('branch', 'tag', 'ref', 'commit')];
  const remote = given('remote').length > 0 || revision.length === 0 ? given('remote') : ['origin'];
  const operations: Record<string, Draft[]> = {
    clone: [
      ...flag('--branch', revision),
      ...flag('--depth', given('depth')),
      '--',
      ...given('url', 'repo'),
      ...folder,
    ],
    checkout: revision,
    fetch: [...flag('--depth', given('depth')), ...remote, ...revision],
    pull: [...remote, ...revision],
    push: [...remote, ...revision],
  };
  const rest = written && own(operations, written.text);
  const timeout = quantity(args.scalar('timeout'), place);
  if (rest)
    return {
      draft: {
        local: ['git', ...(written.text === 'clone' ? [] : flag('-C', folder)), written.text, ...rest],
        timeout,
      },
      result: commandResult,
    };
  if (written && (args.get('operation') || given('url', 'repo').length + revision.length > 0))
    refuseAt(
      place,
      `git operation \`${written.text}\` with \`args\``,
      'write the whole git command in `do`',
      written.span,
    );
  return {
    draft: { local: written && command(withProgram(written), scope, step.variables), cwd: folder[0], timeout },
    result: commandResult,
  };
}

function withProgram(node: ScalarNode): ScalarNode {
  if (/^\s*git\s/m.test(node.text)) return node;
  const text = `git ${node.text}`;
  return { ...node, text, value: text, locate: (offset, length) => spanWithin(node, Math.max(0, offset - 4), length) };
}
