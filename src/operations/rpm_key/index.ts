import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Have rpm trust a key that signs packages.',
  fields: {
    key: {
      type: 'text',
      required: true,
      help: 'The public key in ASCII armour: the text itself, a URL, or an absolute path on the host. To remove one, its id will do.',
    },
    fingerprint: { type: 'text', help: 'A key that does not have it is refused.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
  },
  shortForm: 'key',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['rpm', 'gpg'] }),
  code,
} satisfies Operation;
