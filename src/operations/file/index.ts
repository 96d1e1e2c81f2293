import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Make a path a folder, a file or a link, or remove it.',
  details: [
    'Missing parents are made, with the mode that the umask gives and no `owner`. A link is pointed at its new `target`. ' +
      'Anything else that is in the way fails the step: remove it with `absent` first.',
    'A link at `path` is followed, except by `link` and `absent`, which act on the link itself. Links inside a folder are ' +
      "never followed. `absent` refuses `/`, the login user's home or a folder that holds it, a path that ends " +
      'in `.` or `..`, and on Linux a folder on or in which a file system is mounted.',
    'A file that gets a new `owner` loses its setuid and setgid bits, as with `chown`, unless `mode` has them. With ' +
      '`recursive`, only root may give a `mode` that closes folders to their owner, and `/` is refused.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The path on the host.' },
    state: {
      type: 'text',
      choices: ['directory', 'file', 'link', 'absent'],
      help: 'What must be there. A missing file is made empty, and absent removes a folder with all that it holds. Left out, the path must exist already.',
    },
    target: {
      type: 'target',
      required: true,
      onlyWith: { field: 'state', values: ['link'] },
      help: "What the link points to, which need not exist. A relative one starts at the link's folder.",
    },
    mode: {
      type: 'mode',
      onlyWith: { field: 'state', values: ['directory', 'file', ''] },
      help: 'Permissions in octal, such as "0755".',
    },
    owner: {
      type: 'owner',
      onlyWith: { field: 'state', values: ['directory', 'file', 'link', ''] },
      help: 'user, user:group or :group.',
    },
    recursive: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['directory', 'absent', ''] },
      help: 'True gives all that a folder holds the same mode and owner. False keeps absent from removing a folder that is not empty.',
    },
  },
  result: {
    previous: { type: 'string', help: 'What was at the path before: directory, file, link, other or absent.' },
  },
  traits: { reportsChanges: true },
  forecast: ({ state }) => ({ provides: state === 'absent' ? ['room'] : [] }),
  code,
} satisfies Operation;
