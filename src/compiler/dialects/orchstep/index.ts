import type { Node, TableNode } from '../../../files/documents/node.ts';
import type { Dialect } from '../dialect.ts';
import { STDIN_INPUT } from './workflow/stdin.ts';

const SIGNS = ['desc', 'defaults', 'modules', 'env_groups', 'env_config'];

const callsFunction = (node: Node | undefined): boolean =>
  node?.kind === 'list'
    ? node.items.some(callsFunction)
    : node?.kind === 'table' &&
      (node.keys.has('func') || node.keys.has('do') || Object.values(node.fields).some(callsFunction));

const hasTasks = ({ fields: { tasks }, keys }: TableNode): boolean =>
  tasks?.kind === 'table' &&
  !keys.has('steps') &&
  !keys.has('sequences') &&
  Object.values(tasks.fields).some(
    (task) =>
      task?.kind === 'table' &&
      task.fields.steps?.kind === 'list' &&
      (task.keys.has('desc') || SIGNS.some((key) => keys.has(key)) || callsFunction(task.fields.steps)),
  );

const hasOnlySteps = ({ fields: { steps }, keys }: TableNode): boolean =>
  !keys.has('tasks') &&
  steps?.kind === 'list' &&
  steps.items.some((step) => step.kind === 'table' && step.keys.has('func'));

export const orchstep: Dialect = {
  name: 'orchstep',
  recognises: (document) => hasTasks(document) || hasOnlySteps(document),
  commandLine: {
    aliases: { '--vars-file': ['--var-file'] },
    pipedText: { input: STDIN_INPUT, flag: '--stdin-var' },
  },
  defaultFiles: ['orchstep.yml', 'orchstep.yaml'],
  load: () => import('./translate.ts'),
};

/** The engine's meaning, where its recorded runs differ from the manual. */
export const orchstepEngine: Dialect = {
  name: 'orchstep-0.14',
  recognises: () => false,
  commandLine: orchstep.commandLine,
  load: async () => ({ translate: (await import('./translate.ts')).translateAsEngine }),
};
