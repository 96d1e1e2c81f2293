import type { Dialect } from '../dialect.ts';

export const netShell: Dialect = {
  name: 'net-shell',
  recognises: ({ keys }) => keys.has('pipelines') && !keys.has('steps'),
  defaultFiles: ['config.yaml'],
  load: () => import('./translate.ts'),
};
