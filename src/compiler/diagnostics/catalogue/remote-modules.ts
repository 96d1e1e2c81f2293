import { defineMessage } from '../../../values/message.ts';

export const cannotFetch = defineMessage(
  'E810',
  'A remote module that cannot be fetched',
  (module: string, cause: string, help: string) => ({
    message: `the module \`${module}\` cannot be fetched: ${cause}`,
    help,
  }),
);

export const notFetchedYet = defineMessage('W811', 'A remote module that is not in the cache', (module: string) => ({
  message: `the module \`${module}\` has not been fetched yet, so neither it nor the calls of it are checked`,
  help: 'this command uses no network; `scc build` fetches it',
}));

export const takenFromCache = defineMessage(
  'W812',
  'A remote module that is taken from the cache, since its repository does not answer',
  (module: string, tag: string, cause: string) => ({
    message: `the module \`${module}\` is the cached ${tag}, since newer versions cannot be looked for: ${cause}`,
    help: 'pin it in orchstep.lock, and its repository is not asked',
  }),
);
