import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary:
    'Have apt trust a key for all repositories, with `apt-key`. [`repository`](#repository) trusts it for one alone.',
  fields: {
    key: { type: 'text', help: 'The public key: the text itself, a URL, or an absolute path on the host.' },
    id: {
      type: 'text',
      help: 'The last 8 or more digits of its fingerprint. With it, a key that is there is not fetched.',
    },
    keyserver: { type: 'text', help: 'Where to ask for `id`, in place of `key`.' },
    keyring: { type: 'path', help: 'By default `/etc/apt/trusted.gpg`, and a key in any keyring of apt counts.' },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
  },
  needsAnyOf: ['key', 'id'],
  result: {
    id: { type: 'string', help: "The one that was given, or else the key's last 16 digits." },
    before: { type: 'list', help: 'The last 16 digits of each key and subkey that apt trusted.' },
    after: { type: 'list', help: 'The same, after a change.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['apt-key', 'gpg'] }),
  code,
} satisfies Operation;
