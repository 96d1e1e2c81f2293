import type { Dialect } from '../dialect.ts';

export const dyngle: Dialect = {
  name: 'dyngle',
  recognises: ({ keys }) => keys.has('dyngle') && !keys.has('steps'),
  defaultFiles: ['.dyngle.yml', '~/.dyngle.yml'],
  fileFlags: ['--config'],
  fileVariable: 'DYNGLE_CONFIG',
  commandLine: {
    aliases: { '--display': { steps: [], none: ['--quiet'] } },
    bareArguments: true,
    inputsOnStdin: true,
  },
  load: () => import('./translate.ts'),
};

/** For a file that does not show which Dyngle it was written for. */
export const dyngle2: Dialect = {
  name: 'dyngle-2',
  recognises: () => false,
  commandLine: dyngle.commandLine,
  load: async () => ({ translate: (await import('./translate.ts')).translateAsSecond }),
};
