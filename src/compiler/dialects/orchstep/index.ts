import type { Node } from '../../../files/documents/node.ts';
import type { Dialect } from '../dialect.ts';

const SIGNS = ['desc', 'defaults', 'modules', 'env_groups', 'env_config'];

const callsFunction = (node: Node | undefined): boolean =>
  node?.kind === 'list'
    ? node.items.some(callsFunction)
    : node?.kind === 'table' &&
      (node.keys.has('func') || node.keys.has('do') || Object.values(node.fields).some(callsFunction));

export const orchstep: Dialect = {
  name: 'orchstep',
  recognises: ({ fields: { tasks }, keys }) =>
    tasks?.kind === 'table' &&
    !keys.has('steps') &&
    !keys.has('sequences') &&
    Object.values(tasks.fields).some(
      (task) =>
        task?.kind === 'table' &&
        task.fields.steps?.kind === 'list' &&
        (task.keys.has('desc') || SIGNS.some((key) => keys.has(key)) || callsFunction(task.fields.steps)),
    ),
  defaultFiles: ['orchstep.yml', 'orchstep.yaml'],
  load: () => import('./translate.ts'),
};
