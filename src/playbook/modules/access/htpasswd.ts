import { createHash } from 'node:crypto';
import { bytesOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import { newSalt } from '../../templating/filters/hashes.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING, attributesIn, settleAttributes } from '../files/changes/attributes.ts';
import { WRITING_OPERATIONS, writeFile } from '../files/changes/writing.ts';
import { oldText } from '../files/edits/editing.ts';
import { expectNoForeignLink, hostPath, lookAt } from '../files/looks/path.ts';
import { missingOption } from '../options.ts';
import { linesOf, outputOf, textOfLines } from '../system/look.ts';

/** How a new hash of each scheme starts: with its kind, and any salt. */
const SCHEMES: Record<string, () => string> = {
  apr_md5_crypt: () => `$apr1$${newSalt(8)}$`,
  ldap_sha1: () => '{SHA}',
  md5_crypt: () => `$1$${newSalt(8)}$`,
  plaintext: () => '',
  sha256_crypt: () => `$5$rounds=535000$${newSalt()}$`,
  sha512_crypt: () => `$6$rounds=656000$${newSalt()}$`,
};

/** `openssl passwd` would pass over the rest. */
const LONGEST_PASSWORD = 256;

export const htpasswd: PlayModule = {
  collection: 'community.general',
  options: {
    path: { type: 'path', aliases: ['dest', 'destfile'], isRequired: true },
    name: { type: 'text', aliases: ['username'], isRequired: true },
    password: { type: 'text', isSecret: true },
    crypt_scheme: { type: 'text', choices: Object.keys(SCHEMES), default: 'apr_md5_crypt' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    create: { type: 'boolean', default: true },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,
  hidesDiff: true,
  differs: `The host needs openssl, and no passlib. The schemes are ${Object.keys(SCHEMES).join(', ')}, and a user who has a hash of another fails the task. Other lines stay as they are. A user's link to another's file fails the task.`,
  async run(options, host) {
    const name = options.text('name') ?? '';
    if (/[:\n\r\t]/.test(name)) throw new RunError('`name` cannot hold a colon, a tab or a newline');
    const found = await lookAt(host, await hostPath(options, 'path', host));
    expectNoForeignLink(found);
    const attributes = attributesIn(options, found);
    const old = await oldText(host, found);
    const isWanted = options.text('state') === 'present';
    if (old === undefined && !isWanted) return { changed: false };
    if (old === undefined && !options.flag('create')) throw new Missing(`${found.path} does not exist`);

    const lines = linesOf(old ?? '');
    const isOfUser = (line: string): boolean => line.startsWith(`${name}:`);
    const at = lines.findIndex(isOfUser);
    const oldHash = lines[at]?.slice(name.length + 1).trimEnd();
    const hash = isWanted ? await settledHash(options, host, oldHash) : undefined;
    if (hash === oldHash) {
      // Ansible does not count it as a change.
      if (found.followed) await settleAttributes(host, { path: found.path }, attributes);
      return { changed: false };
    }
    // A second line of this user's would keep an old password alive.
    const kept = lines.filter((line) => !isOfUser(line));
    if (hash !== undefined) kept.splice(at < 0 ? kept.length : at, 0, `${name}:${hash}`);
    await writeFile(host, found, { text: textOfLines(kept) }, attributes);
    return { changed: true };
  },
};

/** An old one that fits the password stays, whatever its scheme. */
async function settledHash(options: ModuleOptions, host: ModuleHost, old: string | undefined): Promise<string> {
  const password = options.text('password');
  if (password === undefined) throw missingOption('htpasswd', 'password');
  if (/[\n\0]/.test(password) || bytesOf(password).length > LONGEST_PASSWORD)
    throw new RunError(`\`password\` must be one line, of at most ${LONGEST_PASSWORD} bytes`);
  if (old !== undefined && (old === password || (await hashLike(old, password, host)) === old)) return old;
  return hashLike(SCHEMES[options.text('crypt_scheme') ?? '']?.() ?? '', password, host);
}

/** With the scheme and the salt that `model` starts with. */
async function hashLike(model: string, password: string, host: ModuleHost): Promise<string> {
  if (model.startsWith('{SHA}')) return `{SHA}${createHash('sha1').update(bytesOf(password)).digest('base64')}`;
  const [, kind, salt = ''] = /^\$(apr1|1|5|6)\$(.+)\$/.exec(model) ?? [];
  if (kind) {
    const argv = ['openssl', 'passwd', `-${kind}`, '-salt', salt, '-stdin'];
    const hash = await outputOf(host, "the password's hash", { program: { argv }, stdin: bytesOf(`${password}\n`) });
    // For an empty password, some schemes print <NULL> and end well.
    if (!hash.startsWith('$'))
      throw new RunError("the host's openssl makes no hash of this `password`", 'is it empty?');
    return hash.trim();
  }
  // The second form is that of DES.
  if (/^\$\w+\$|^[./\w]{13}$/.test(model))
    throw new RunError(
      "scc's `htpasswd` lacks the scheme of this user's hash",
      'remove the user first, with `state: absent`',
    );
  return password;
}
