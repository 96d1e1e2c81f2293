import receiveFile from '#host/files/receive-file.sh';
import type { Operation, OperationField } from '../definition.ts';
import code from './run.sh';

const text = (help: string): OperationField => ({ type: 'text', editsText: true, help });

export default {
  summary: 'Change a part of a text file: a line, a block, the matches of a pattern, or a key of an INI file.',
  details: [
    'A step has one of `line`, `block`, `replace` and `ini`. All other bytes stay, and so do the mode, the owner and a ' +
      "link at `path`. New lines end as the file's first line does. The file is replaced in one rename, and the step " +
      'fails if someone else has changed it since it was read. It may have up to 4 MiB, and no NUL byte, so no UTF-16.',
    'Patterns are those of [`extract`](steps.md#data). `match`, `after` and `before` see one line at a time. A value in a ' +
      'pattern, as in `^{key}=`, matches only its own text, and an empty one fails the step.',
    "`replace` sees the whole text, in which `^` and `$` are a line's ends, and `\\n` also matches the CRLF of a file " +
      'that has only those. Write it so that its result does not match again, or every run changes the file.',
    'With `ini`, the last line that sets the key gets the value, in the place of all that follows its `=`. A new key ' +
      'follows the last of its section, and a new section goes at the end. Names are compared exactly.',
  ],
  fields: {
    path: { type: 'path', required: true, help: 'The file on the host.' },
    line: text('A line that the file must have.'),
    match: text('A pattern. The last line that matches is replaced by `line`.'),
    block: text('Lines that the file must have between two markers.'),
    marker: text(
      'Names the block, whose markers are `# BEGIN NAME` and `# END NAME`. By default `scc`, so each further block of a file needs one.',
    ),
    comment: text('What starts a marker in place of `#`. After a space comes what ends it, as in `<!-- -->`.'),
    after: text('A pattern. A new line or block follows the last line that matches, and else goes at the end.'),
    before: text('A pattern. A new line or block precedes the first line that matches, and else goes at the end.'),
    replace: text('A pattern, each match of which is replaced.'),
    with: text('What replaces it. `$1` and `$<name>` are its groups, `$&` is all of it and `$$` is a `$`.'),
    ini: {
      ...text('`section`, `key` and `value`. Without `section`, the key stands before the first one.'),
      keys: { section: 'Without its brackets.', key: 'The name before the =.', value: 'The text after it.' },
    },
    state: {
      type: 'text',
      choices: ['present', 'absent'],
      help: 'Absent removes each line that is `line` or that `match` finds, the block, the key, or with no `key` the section. The file may then be missing.',
    },
    create: { type: 'boolean', help: 'True makes a missing file, which otherwise fails the step.' },
    validate: {
      type: 'command',
      help: 'Gets the new file as `"$1"`. If it fails, the old file stays. A check does not run it.',
    },
    mode: { type: 'mode', help: 'Permissions in octal, such as "0644".' },
    owner: { type: 'owner', help: 'user, user:group or :group.' },
  },
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  scripts: { receive_script: receiveFile },
  code,
} satisfies Operation;
