import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: 'Make a path a folder, a file or a link, or remove it.',
  details: [
    'Missing parents are made, with the mode that the umask gives and no `owner`. A link is pointed at its new `target`. ' +
      'Anything else that is in the way fails the step: remove it with `absent` first, or give a link `force`.',
    'A link at `path` is followed, except by `link` and `absent`, which act on the link itself. Links inside a folder are ' +
      "never followed. `absent` refuses `/`, the login user's home or a folder that holds it, a path that ends " +
      'in `.` or `..`, and on Linux a folder on or in which a file system is mounted.',
    'A file that gets a new `owner` loses its setuid and setgid bits, as with `chown`, unless `mode` has them. With ' +
      '`recursive`, only root may give a `mode` that closes folders to their owner, and `/` is refused.',
    'A `mode` in letters is read as by `chmod`, and starts from the mode that each path has. `X` is `x` for folders and ' +
      'for files that anyone may run already. A rollback does not bring back a time.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The path on the host.' },
    state: {
      type: 'text',
      choices: ['directory', 'file', 'link', 'hardlink', 'absent'],
      help: 'What must be there. A missing file is made empty, and absent removes a folder with all that it holds. Left out, the path must exist already.',
    },
    target: {
      type: 'target',
      required: true,
      onlyWith: { field: 'state', values: ['link', 'hardlink'] },
      help: "What the link points to, which only a hard link needs to exist. A relative one starts at the link's folder.",
    },
    mode: {
      type: 'permissions',
      onlyWith: { field: 'state', values: ['directory', 'file', 'hardlink', ''] },
      help: 'In octal, such as "0755", or in letters, such as "u=rwX,go-w".',
    },
    owner: {
      type: 'owner',
      onlyWith: { field: 'state', values: ['directory', 'file', 'link', 'hardlink', ''] },
      help: 'user, user:group or :group.',
    },
    recursive: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['directory', 'absent', ''] },
      help: 'True gives all that a folder holds the same mode and owner. False keeps absent from removing a folder that is not empty.',
    },
    force: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['link', 'hardlink'] },
      help: 'True lets the link replace a file or an empty folder.',
    },
    exclusive: {
      type: 'boolean',
      onlyWith: { field: 'state', values: ['directory', 'file'] },
      help: 'True fails the step if anything is at the path, even if that appears at the same moment.',
    },
    modified: {
      type: 'text',
      onlyWith: { field: 'state', values: ['directory', 'file', 'hardlink', ''] },
      help: "When it was last changed: `now`, or by the host's clock, as in 2030-01-31T23:59:00.",
    },
    accessed: {
      type: 'text',
      onlyWith: { field: 'state', values: ['directory', 'file', 'hardlink', ''] },
      help: 'The same for when it was last read.',
    },
  },
  result: {
    previous: { type: 'string', help: 'What was at the path before: directory, file, link, other or absent.' },
  },
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: ({ state }) => ({ provides: state === 'absent' ? ['room'] : [] }),
  code,
} satisfies Operation;
