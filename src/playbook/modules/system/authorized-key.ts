import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { expandPath } from '../files/looks/path.ts';
import { fetchText } from '../files/web/request.ts';
import { lookAtAccount } from './accounts.ts';
import { keyFileAt } from './key-file.ts';
import { type AuthorizedLine, optionsIn, readKeyLine, readKeyLines, spellKeyLine, spellKeyLines } from './key-lines.ts';

export const authorizedKey: PlayModule = {
  collection: 'ansible.posix',
  options: {
    user: { type: 'text', isRequired: true },
    key: { type: 'text', isRequired: true },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    key_options: { type: 'text' },
    comment: { type: 'text' },
    exclusive: { type: 'boolean', default: false },
    path: { type: 'path' },
    manage_dir: { type: 'boolean', default: true },
    follow: { type: 'boolean', default: false },
    validate_certs: { type: 'boolean', default: true },
  },
  operations: [...WRITING_OPERATIONS, 'home_file'],
  differs: "Without `follow`, a link in the place of the file, or of a folder in the user's home, fails the task.",
  async run(options, host) {
    const [user = '', path] = ['user', 'path'].map(options.text);
    const wanted = await keysIn(options, host);
    const account = await lookAtAccount(host, user);
    if (!account) throw new Missing(`there is no user named ${user}`);
    const keyfile = path ? await expandPath(host, path) : `${account.home}/.ssh/authorized_keys`;
    const file = await keyFileAt(keyfile, { user, account }, options, host);
    const oldText = await file.read();
    const old = readKeyLines(oldText);
    const text = spellKeyLines(withKeys(old, wanted, options));
    const changed = text !== spellKeyLines(old);
    if (changed) await file.write(text, oldText);
    const texts = ['user', 'key', 'state', 'key_options', 'comment', 'path'].map((name) => [
      name,
      options.text(name) ?? null,
    ]);
    const flags = ['exclusive', 'manage_dir', 'follow', 'validate_certs'].map((name) => [name, options.flag(name)]);
    return { changed, keyfile, ...Object.fromEntries([...texts, ...flags]) };
  },
};

async function keysIn(options: ModuleOptions, host: ModuleHost): Promise<AuthorizedLine[]> {
  const [given = '', keyOptions, comment] = ['key', 'key_options', 'comment'].map(options.text);
  const text = given.startsWith('http') ? await fetchText(host, options, given) : given;
  const lines = text.split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('#'));
  return lines.map(readKeyLine).map(({ key, written }, index) => {
    if (!key) throw new RunError(`key ${index + 1} of \`key\` is not a public key`, 'give the line of a .pub file');
    const own = {
      options: keyOptions === undefined ? key.options : optionsIn(keyOptions),
      comment: comment ?? key.comment,
    };
    return { written, key: { ...key, ...own } };
  });
}

/** A key that is there in another form moves to the end. */
function withKeys(old: AuthorizedLine[], wanted: AuthorizedLine[], options: ModuleOptions): AuthorizedLine[] {
  const hasKeyOf = (line: AuthorizedLine) => (other: AuthorizedLine) => other.key?.data === line.key?.data;
  if (options.text('state') === 'absent') return old.filter((line) => !wanted.some(hasKeyOf(line)));
  let lines = old;
  for (const line of wanted)
    if (!lines.some((other) => spellKeyLine(other) === spellKeyLine(line)))
      lines = [...lines.filter((other) => !hasKeyOf(line)(other)), line];
  return options.flag('exclusive') ? lines.filter((line) => wanted.some(hasKeyOf(line))) : lines;
}
