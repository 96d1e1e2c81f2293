import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Look at a path. It changes nothing.',
  details: ['For a path that does not exist, `type` is `absent`, `size` is 0 and the other texts are empty.'],
  fields: {
    path: { type: 'path', required: true, help: 'The path on the host.' },
    follow: { type: 'boolean', help: 'True describes what a link leads to, and not the link.' },
    checksum: { type: 'boolean', help: 'False leaves `sha256` empty, which saves reading a large file.' },
  },
  shortForm: 'path',
  result: {
    exists: { type: 'boolean', help: 'Whether anything is there.' },
    type: { type: 'string', help: 'directory, file, link, other or absent.' },
    mode: { type: 'string', help: 'Four octal digits, such as 0644.' },
    owner: { type: 'string', help: "The user's name, or the number of one that has none." },
    group: { type: 'string', help: 'The same for the group.' },
    size: { type: 'integer', help: 'In bytes, and 0 for all but a file.' },
    modified: { type: 'integer', help: 'When its contents last changed, in seconds since 1970.' },
    target: { type: 'string', help: 'What a link points to.' },
    sha256: { type: 'string', help: 'Of a file that this user can read.' },
  },
  traits: {},
  code,
} satisfies Operation;
