import type { Dialect } from '../dialect.ts';

export const dyngle: Dialect = {
  name: 'dyngle',
  recognises: ({ keys }) => keys.has('dyngle') && !keys.has('steps'),
  defaultFiles: ['.dyngle.yml', '~/.dyngle.yml'],
  fileFlag: '--config',
  fileVariable: 'DYNGLE_CONFIG',
  commandLine: {
    aliases: { '--display': { steps: [], none: ['--quiet'] } },
    bareArguments: true,
    inputsOnStdin: true,
  },
  load: () => import('./translate.ts'),
};
