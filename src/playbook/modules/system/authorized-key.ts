import { posix } from 'node:path';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { expandPath, lookAt } from '../files/looks/path.ts';
import { fetchText } from '../files/web/request.ts';
import { lookAtAccount } from './accounts.ts';
import { type AuthorizedLine, optionsIn, readKeyLine, readKeyLines, spellKeyLine, spellKeyLines } from './key-lines.ts';
import { currentText } from './look.ts';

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
  operations: WRITING_OPERATIONS,
  differs: 'Without `follow`, a link in the place of the file or of `~/.ssh` fails the task.',
  async run(options, host) {
    const [user = '', path] = ['user', 'path'].map(options.text);
    const wanted = await keysIn(options, host);
    const { account } = await lookAtAccount(host, user);
    if (!account) throw new Missing(`there is no user named ${user}`);
    const keyfile = path ? await expandPath(host, path) : `${account.home}/.ssh/authorized_keys`;
    const folder = posix.dirname(keyfile);
    // Root acts here in a folder that the user controls.
    for (const each of options.flag('follow') ? [] : [keyfile, ...(path ? [] : [folder])])
      if ((await lookAt(host, each)).target)
        throw new RunError(`${each} is a link`, 'set `follow` to true to follow it');

    const old = readKeyLines((await currentText(host, keyfile)) ?? '');
    const lines = withKeys(old, wanted, options);
    const changed = spellKeyLines(lines) !== spellKeyLines(old);
    if (changed) {
      const owner = `${account.uid}:${account.gid}`;
      if (options.flag('manage_dir'))
        await host.operate('file', { path: folder, state: 'directory', owner, mode: '0700' });
      else if (!(await lookAt(host, folder)).followed) await host.operate('file', { path: folder, state: 'directory' });
      await rewriteText(host, keyfile, () => spellKeyLines(lines), { owner, mode: '0600' });
    }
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
