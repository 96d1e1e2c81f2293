import type { Dialect } from '../dialect.ts';

export const netShell: Dialect = {
  name: 'net-shell',
  recognises: ({ keys }) => keys.has('pipelines') && !keys.has('steps'),
  defaultFiles: ['config.yaml'],
  load: () => import('./translate.ts'),
};

/** The program's meaning, for a file that could also have been written from the manual. */
export const netShellProgram: Dialect = {
  name: 'net-shell-0.4',
  recognises: () => false,
  load: async () => ({ translate: (await import('./translate.ts')).translateAsProgram }),
};
