import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Make a pair of SSH keys on the host, with no passphrase, unless it is there.',
  fields: {
    path: { type: 'path', required: true, help: 'The private key. The public one has `.pub` after that.' },
    type: { type: 'text', help: 'As `ssh-keygen` takes it; `ed25519` by default.' },
    bits: { type: 'integer', help: "By default `ssh-keygen`'s own choice." },
    comment: { type: 'text', help: 'For the end of the public key.' },
    exact_comment: {
      type: 'boolean',
      help: 'A key that is there gets `comment` too, and without that a key has none.',
    },
    owner: { type: 'owner', help: 'user, user:group or :group, for the keys and for their folder if that is new.' },
    force: { type: 'boolean', help: 'Make a new pair every time.' },
  },
  shortForm: 'path',
  result: {
    public_key: { type: 'string', help: 'The line of the `.pub` file.' },
    fingerprint: { type: 'string', help: 'As `ssh-keygen -l` prints it.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['ssh-keygen'] }),
  code,
} satisfies Operation;
