import receiveFile from '#host/files/receive-file.sh';
import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Make a random secret on the host once, and give it to `capture`, masked.',
  details: [
    "It is letters and digits from the host's `/dev/urandom`, with no newline. A file that holds something already is " +
      'never changed, whatever its length. In a check, a secret that is not made yet is unknown to later steps.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The file on the host that keeps it.' },
    length: { type: 'integer', range: [8, 4096], help: 'In characters. By default 32.' },
    owner: { type: 'owner', help: 'user, user:group or :group.' },
    mode: { type: 'mode', help: 'Permissions in octal. By default "0600".' },
  },
  shortForm: 'path',
  result: {},
  traits: { reportsChanges: true },
  output: 'secret',
  scripts: { receive_script: receiveFile },
  code,
} satisfies Operation;
