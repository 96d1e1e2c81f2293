import type { Operation } from '../definition.ts';
import code from './run.sh';

export default {
  summary: "Install or remove Python's packages with pip.",
  details: [
    'It first asks pip what it would install, in a check too, which may fetch a package and run its build code. It cannot ask a pip older than 22.2, nor about a folder or with `-e`: such an install is always a change, and cannot be reversed. A rollback needs the older versions to be on offer still.',
    "A password in a URL is among pip's arguments, which other users of the host can see, and an upgrade with one in `options` cannot be reversed. Keep it in pip's configuration or in `~/.netrc`.",
  ],
  fields: {
    name: { type: 'list', help: 'As pip takes them, such as `flask>=2` or a URL. To remove one, give its name.' },
    requirements: {
      type: 'text',
      help: 'A file of them on the host.',
      onlyWith: { field: 'state', values: ['', 'present', 'latest', 'reinstalled'] },
    },
    state: { type: 'text', choices: ['present', 'latest', 'reinstalled', 'absent'], help: 'Present by default.' },
    virtualenv: { type: 'path', help: 'A virtual environment, which is made if it is missing.' },
    make_with: {
      type: 'list',
      help: 'The words of the command that makes it, before its path; by default `python3 -m venv`.',
    },
    program: { type: 'list', help: 'The words that start pip outside a virtual environment; by default `pip3`.' },
    options: { type: 'list', help: 'Further arguments for pip, such as `--no-index`.' },
    directory: { type: 'path', help: 'Where pip runs.' },
    umask: { type: 'mode', help: 'For the files that it makes.' },
  },
  shortForm: 'name',
  needsAnyOf: ['name', 'requirements'],
  result: {
    command: { type: 'list', help: "The words of pip's command." },
    output: { type: 'string', help: 'What pip printed.' },
    made_virtualenv: { type: 'boolean', help: 'The virtual environment is new.' },
    versions_changed: { type: 'boolean', help: 'The list of installed versions is now another.' },
  },
  traits: { reportsChanges: true },
  forecast: () => ({ provides: ['programs'] }),
  code,
} satisfies Operation;
