import type { Node, TableNode } from '../../../files/documents/node.ts';
import type { Dialect } from '../dialect.ts';
import { hasExecutors } from './executors/recognise.ts';

const STEP_SIGNS = [
  'depends_on',
  'condition',
  'outputs',
  'include',
  'ignore_failure',
  'on_failure',
  'on_success',
  'always_run',
];
const ACTIONS_OF_OTHER_FORMATS = [
  'local',
  'remote',
  'remote_sudo',
  'sftp_copy',
  'sftp_fetch',
  'task',
  'sequence',
  'print',
  'action',
];

const NO_EFFECT = 'leave it out: Plexr accepts it and does nothing with it';

function stepsIn(node: Node | undefined): TableNode[] {
  if (node?.kind === 'list') return node.items.flatMap(stepsIn);
  return node?.kind === 'table' ? [node, ...stepsIn(node.fields.steps), ...stepsIn(node.fields.parallel)] : [];
}

const hasSign = ({ keys, fields: { command, retry, for_each } }: TableNode): boolean =>
  STEP_SIGNS.some((key) => keys.has(key)) ||
  (for_each?.kind === 'table' && for_each.keys.has('items')) ||
  (retry?.kind === 'table' && retry.fields.backoff?.kind === 'scalar' && /^[a-z]+$/.test(retry.fields.backoff.text)) ||
  (command?.kind === 'scalar' && /\{\{[\s-]*(\.|range |if )/.test(command.text));

export const plexr: Dialect = {
  name: 'plexr',
  recognises(document) {
    if (hasExecutors(document)) return true;
    const { keys, fields } = document;
    const { steps, version } = fields;
    const all = steps?.kind === 'list' ? stepsIn(steps) : [];
    const isOtherFormat =
      all.some((step) => ACTIONS_OF_OTHER_FORMATS.some((key) => step.keys.has(key))) ||
      ['variables', 'hosts', 'server', 'tasks'].some((key) => keys.has(key));
    const hasVersion = version?.kind === 'scalar' && /^\d+\.\d/.test(version.text);
    return (
      !isOtherFormat &&
      all.some((step) => step.keys.has('command') || step.keys.has('include')) &&
      (hasVersion || keys.has('vars') || all.some(hasSign))
    );
  },
  commandLine: {
    aliases: { '--auto': [], '-a': [], '-d': ['--dry-run'], '-o': ['--only'] },
    refused: { '--from-step': NO_EFFECT, '--platform': NO_EFFECT, '-p': NO_EFFECT },
  },
  load: () => import('./translate.ts'),
};
