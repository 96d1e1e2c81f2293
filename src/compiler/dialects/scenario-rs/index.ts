import type { Dialect } from '../dialect.ts';

export const scenarioRs: Dialect = {
  name: 'scenario-rs',
  // Its files are native ones too, so only `--from` gives them the program's own meaning.
  recognises: () => false,
  commandLine: { ignoresUnknownInputs: true },
  load: () => import('./translate.ts'),
};
