import type { Dialect } from '../dialect.ts';

export const sflow: Dialect = {
  name: 'sflow',
  recognises: ({ fields: { workflow }, keys }) =>
    workflow?.kind === 'table' && workflow.keys.has('tasks') && !keys.has('steps'),
  defaultFiles: ['sflow.yaml'],
  fileFlags: ['--file', '-f'],
  composes: true,
  commandLine: {
    aliases: { '--set': ['--var'], '-s': ['--var'], '--artifact': ['--var'], '-a': ['--var'] },
    refused: {
      '--resolve': '`scc build --set NAME=VALUE` fixes the defaults of a bundle',
      '--output-dir': 'use --set sflow_output_dir=FOLDER',
      '--workspace-dir': 'run it from that folder',
      '--extra-args': "add them to the backend's `extra_args`",
    },
  },
  load: () => import('./translate.ts'),
};
