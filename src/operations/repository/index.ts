import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', ''] };

export default {
  summary: 'Give apt or dnf a repository of packages, or take it away.',
  details: [
    'It writes `/etc/apt/sources.list.d/NAME.sources` or `/etc/yum.repos.d/NAME.repo`, and a key that apt trusts for ' +
      'this repository alone. A new or changed repository is tried first, so one that cannot be read leaves the old files.',
  ],
  fields: {
    name: { type: 'text', required: true, help: 'What its files are named after.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    url: { type: 'text', required: true, onlyWith, help: 'Its address. dnf fills in `$releasever` and `$basearch`.' },
    suite: {
      type: 'text',
      onlyWith,
      help: "For apt: the host's codename by default. `./` is a repository with no suites.",
    },
    components: { type: 'list', onlyWith, help: 'For apt: `main` by default.' },
    architectures: { type: 'list', onlyWith, help: "For apt: all of the host's by default." },
    key: { type: 'text', onlyWith, help: 'Its public key: the text itself, a URL, or an absolute path on the host.' },
    key_file: { type: 'source', onlyWith, help: 'Its public key, as a local file.' },
    trusted: { type: 'boolean', onlyWith, help: 'Check no signatures.' },
    refresh: { type: 'boolean', onlyWith, help: 'False writes the files without asking the repository anything.' },
    manager: { type: 'text', choices: ['apt', 'dnf'], help: "The one that holds the host's own packages by default." },
  },
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['apt-get|dnf'] }),
  code,
} satisfies Operation;
