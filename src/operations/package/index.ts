import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', 'latest', ''] };

export default {
  summary: 'Install, upgrade or remove packages, with apt, dnf or apk. apk is untested.',
  details: [
    'It never prompts, keeps config files that were changed, waits for the lock of another package manager, and makes ' +
      'one transaction of the list. The change names every package that comes or goes with it. `repair` and `upgrade` ' +
      'come before the list, and `autoremove` after it.',
    "With `from`, a host is sent the files of the packages that it lacks and of what they need, found by the files' usual " +
      'names. When no name fits, as for a virtual package or an rpm that is needed for a library, the rest of the folder is ' +
      'sent and searched. A missing dependency is named before anything is installed.',
    "A check reads the repositories' lists as the run would: with apt into a temporary folder, with dnf and apk into " +
      'their caches. A rollback brings back an old version only if a repository still has it.',
  ],
  fields: {
    name: { type: 'list', help: 'The packages. One may have its version, as in `nginx=1.22.1-9`.' },
    specs: {
      type: 'list',
      onlyWith,
      help: "Further packages in the manager's own words: a package file on the host, its URL, or for dnf such as `@group` and `nginx >= 1.20`.",
    },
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
    refresh_after: {
      type: 'integer',
      help: 'Fetch the lists if they are this many seconds old, even if nothing is to be installed. dnf and apk then always do, and a check never.',
    },
    only_installed: { type: 'boolean', onlyWith, help: 'Pass over each `name` that is not installed.' },
    keep_newer: {
      type: 'boolean',
      onlyWith,
      help: 'Never downgrade. apt then fails, and dnf passes over such a one of `specs`.',
    },
    mark_manual: {
      type: 'boolean',
      onlyWith,
      help: "Keep apt's `autoremove` from each `name` that came as a dependency. That counts as no change.",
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
    purge: { type: 'boolean', help: 'apt also removes the config files of what it removes, or has removed.' },
    upgrade: {
      type: 'text',
      choices: ['safe', 'full'],
      help: 'Upgrade all packages. With safe, apt removes none for that.',
    },
    autoremove: {
      type: 'boolean',
      help: 'Remove what came as a dependency, and is no longer needed. apk always does.',
    },
    repair: { type: 'boolean', help: 'Have apt mend dependencies that are not met.' },
    build_needs: { type: 'list', help: 'Have apt install what these source packages need in order to be built.' },
    clean: {
      type: 'text',
      choices: ['all', 'outdated'],
      help: 'Which of the package files that apt has downloaded are removed first. That counts as no change.',
    },
    start_services: {
      type: 'boolean',
      help: "Whether apt's packages may start services, whatever `/usr/sbin/policy-rc.d` says.",
    },
    options: { type: 'list', help: 'Further arguments for each transaction, such as `--enablerepo=extras`.' },
    keep_log: { type: 'boolean', help: 'Give what the manager printed, as `log`.' },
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
  needsAnyOf: ['name', 'specs', 'upgrade', 'autoremove', 'repair', 'build_needs', 'clean', 'refresh_after'],
  result: { log: { type: 'string', help: 'With `keep_log`, what the manager printed.' } },
  traits: { reportsChanges: true },
  looksAhead: {
    unless: [
      'specs',
      'from',
      'refresh',
      'refresh_after',
      'mark_manual',
      'upgrade',
      'autoremove',
      'repair',
      'build_needs',
      'clean',
      'keep_log',
    ],
  },
  forecast: ({ state = 'present' }) => ({
    programs: ['apt-get|dnf|apk'],
    provides: /^(present|latest)$/.test(state) ? ['programs', 'users'] : ['programs', 'users', 'room'],
  }),
  code,
} satisfies Operation;
