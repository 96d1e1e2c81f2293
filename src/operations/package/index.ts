import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', 'latest', ''] };

export default {
  summary: 'Install, upgrade or remove packages, with apt, dnf or apk. apk is untested.',
  details: [
    'It never prompts, keeps config files that were changed, waits for the lock of another package manager, and makes ' +
      'one transaction of the list. The change names every package that comes or goes with it. Packages are removed, ' +
      'never purged.',
    "With `from`, a host is sent the files of the packages that it lacks and of what they need, found by the files' usual " +
      'names. When no name fits, as for a virtual package or an rpm that is needed for a library, the rest of the folder is ' +
      'sent and searched. A missing dependency is named before anything is installed.',
    "A check reads the repositories' lists as the run would: with apt into a temporary folder, with dnf and apk into " +
      'their caches. A rollback brings back an old version only if a repository still has it.',
  ],
  fields: {
    name: { type: 'list', required: true, help: 'The packages. One may have its version, as in `nginx=1.22.1-9`.' },
    state: { type: 'text', choices: ['present', 'latest', 'absent'], help: 'Present by default.' },
    version: {
      type: 'text',
      onlyWith: { field: 'state', values: ['present', ''] },
      help: 'The version of each that has none of its own, even if that is a downgrade. It may end in `*`.',
    },
    from: {
      type: 'source',
      onlyWith,
      help: 'A local folder of package files, which takes the place of all repositories. `scc vendor` fills it.',
    },
    refresh: {
      type: 'boolean',
      onlyWith,
      help: "Whether to fetch the repositories' lists before installing. By default that is done for `latest`, and when they turn out to be too old.",
    },
    recommends: {
      type: 'boolean',
      onlyWith,
      help: "Whether recommended packages come too; the host's own setting by default.",
    },
    keep_dependents: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['absent'] },
      help: 'Fail if other packages would have to go too.',
    },
    lock_timeout: {
      type: 'duration',
      help: 'How long apt and apk wait for a lock; 10 minutes by default. dnf has no limit.',
    },
    manager: {
      type: 'text',
      choices: ['apt', 'dnf', 'apk'],
      help: "The one that holds the host's own packages by default.",
    },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  forecast: ({ state = 'present' }) => ({
    programs: ['apt-get|dnf|apk'],
    provides: /^(present|latest)$/.test(state) ? ['programs', 'users'] : ['programs', 'users', 'room'],
  }),
  code,
} satisfies Operation;
