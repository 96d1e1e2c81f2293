import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Have rpm trust a key that signs packages.',
  details: ['If `key` holds several keys, the first stands for all: it alone is looked for, compared and removed.'],
  fields: {
    key: {
      type: 'text',
      required: true,
      help: 'The public key in ASCII armour: the text itself, a URL, or an absolute path on the host. To remove one, its id will do.',
    },
    fingerprint: { type: 'text', help: 'A key that rpm lacks is refused unless it has this one.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
  },
  shortForm: 'key',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['rpm', 'gpg'] }),
  code,
} satisfies Operation;
