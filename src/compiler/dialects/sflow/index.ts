import type { Dialect } from '../dialect.ts';

export const sflow: Dialect = {
  name: 'sflow',
  recognises: ({ fields: { workflow }, keys }) =>
    workflow?.kind === 'table' && workflow.keys.has('tasks') && !keys.has('steps'),
  defaultFiles: ['sflow.yaml'],
  fileFlags: ['--file', '-f'],
  commandLine: {
    aliases: { '--set': ['--var'] },
    refused: { '--resolve': '`scc build --set NAME=VALUE` fixes the defaults of a bundle' },
  },
  load: () => import('./translate.ts'),
};
