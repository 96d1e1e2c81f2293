import type { Dialect } from '../dialect.ts';

export const batch: Dialect = {
  name: 'batch',
  recognises: ({ fields: { version, steps } }) =>
    version !== undefined &&
    steps?.kind === 'list' &&
    steps.items.some(
      (step) =>
        step.kind === 'table' &&
        step.fields.action?.kind === 'scalar' &&
        !step.keys.has('name') &&
        !step.keys.has('arguments'),
    ),
  commandLine: {
    aliases: { '-a': ['--var'], '--dryrun': ['--dry-run'], '-o': ['--report'] },
    inputFromEnv: '-e',
    ignoresUnknownInputs: true,
  },
  load: () => import('./translate.ts'),
};
