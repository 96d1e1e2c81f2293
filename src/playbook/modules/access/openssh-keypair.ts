import { textOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING, attributesIn, settleAttributes } from '../files/changes/attributes.ts';
import { expectParent, WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { expectNoForeignLink, type FoundPath, hostPath, lookAt } from '../files/looks/path.ts';
import { octalMode } from '../files/looks/status.ts';
import { currentText } from '../system/look.ts';

const NO_SUCH_PROGRAM = 127;

interface KeyKind {
  type: string;
  size: number;
}

export const opensshKeypair: PlayModule = {
  collection: 'community.crypto',
  options: {
    path: { type: 'path', isRequired: true },
    type: { type: 'text', choices: ['dsa', 'ecdsa', 'ed25519', 'rsa', 'rsa1'], default: 'rsa' },
    size: { type: 'integer' },
    comment: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    force: { type: 'boolean', default: false },
    regenerate: {
      type: 'text',
      choices: ['always', 'fail', 'full_idempotence', 'never', 'partial_idempotence'],
      default: 'partial_idempotence',
    },
    backend: { type: 'text', choices: ['auto', 'opensshbin'] },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, passphrase: undefined, private_key_format: 'auto' },
  operations: ['ssh_key', ...WRITING_OPERATIONS],
  differs:
    "The host needs ssh-keygen: there is no `backend: cryptography`. A user's link to another's file fails the task.",
  async run(options, host) {
    const kind = kindIn(options);
    const path = await hostPath(options, 'path', host);
    const pair = [await lookAt(host, path), await lookAt(host, `${path}.pub`)] as const;
    if (pair[0].followed?.kind === 'directory') throw new RunError(`${path} is a folder, and not a file`);
    const isWanted = options.text('state') === 'present';
    if (isWanted) await settlePair(options, host, kind, pair);
    const { key, comment } = partsOf((await currentText(host, `${path}.pub`)) ?? '');
    const fingerprint = (await lookAtKey(host, path))?.fingerprint ?? '';
    if (!isWanted) for (const each of pair) await host.operate('file', { path: each.path, state: 'absent' });
    return { ...kind, filename: path, fingerprint, public_key: key, comment };
  },
};

function kindIn(options: ModuleOptions): KeyKind {
  const type = options.text('type') ?? '';
  if (type === 'ed25519') return { type, size: 256 };
  const allowed = type === 'dsa' ? [1024] : type === 'ecdsa' ? [256, 384, 521] : undefined;
  const size = options.number('size') ?? allowed?.[0] ?? 4096;
  if (allowed ? allowed.includes(size) : size >= 1024) return { type, size };
  throw new RunError(`the \`size\` of a key of type ${type} is ${allowed?.join(' or ') ?? 'at least 1024'}`);
}

async function settlePair(
  options: ModuleOptions,
  host: ModuleHost,
  kind: KeyKind,
  pair: readonly [privateFile: FoundPath, publicFile: FoundPath],
): Promise<void> {
  const [privateFile] = pair;
  const attributes = attributesIn(options, privateFile);
  expectParent(privateFile);
  pair.forEach(expectNoForeignLink);
  if (await needsNewKey(options, host, kind, privateFile)) {
    const comment = options.text('comment') || undefined;
    const { type, size: bits } = kind;
    await host.operate('ssh_key', { path: privateFile.path, type, bits, comment, exact_comment: true, force: true });
    if (host.isCheck) return;
    // The new files are as the old ones were, but for what the task says.
    for (const { path, followed } of pair)
      if (followed)
        await settleAttributes(
          host,
          { path },
          {
            mode: octalMode(followed.mode),
            owner: `${followed.uid}:${followed.gid}`,
          },
        );
  } else await settlePublicKey(host, privateFile.path, options.text('comment'));
  for (const { path, followed } of pair)
    if (followed || !host.isCheck) await settleAttributes(host, { path }, attributes);
}

async function needsNewKey(
  options: ModuleOptions,
  host: ModuleHost,
  { type, size }: KeyKind,
  { path, followed }: FoundPath,
): Promise<boolean> {
  const when = options.flag('force') ? 'always' : options.text('regenerate');
  if (!followed || when === 'always') return true;
  const old = (await publicLineOf(host, path)) === undefined ? undefined : await lookAtKey(host, path);
  if (!old && when !== 'full_idempotence')
    throw new RunError(
      `cannot read the key ${path}: it is broken, has a passphrase, or is open to others`,
      'to replace it, set `regenerate` to full_idempotence',
    );
  const fits = old?.type === type && old.size === size;
  if (!fits && when === 'fail') throw new RunError(`${path} is no key of type ${type} with ${size} bits`);
  return !fits && when !== 'never';
}

async function settlePublicKey(host: ModuleHost, path: string, comment: string | undefined): Promise<void> {
  const { key } = partsOf((await publicLineOf(host, path)) ?? '');
  const old = partsOf((await currentText(host, `${path}.pub`)) ?? '');
  if (old.key === key && (comment ?? old.comment) === old.comment) return;
  if (comment) await host.operate('ssh_key', { path, comment, exact_comment: true });
  await rewriteText(host, `${path}.pub`, () => (comment ? `${key} ${comment}\n` : `${key}\n`));
}

function partsOf(line: string): { key: string; comment: string } {
  const [, key = '', comment = ''] = /^\s*(\S+ \S+) ?(.*)/.exec(line) ?? [];
  return { key, comment };
}

const publicLineOf = (host: ModuleHost, path: string): Promise<string | undefined> =>
  askKeygen(host, ['-y', '-P', '', '-f', path]);

async function lookAtKey(host: ModuleHost, path: string): Promise<(KeyKind & { fingerprint: string }) | undefined> {
  const line = await askKeygen(host, ['-l', '-f', path]);
  const [, size, fingerprint = '', type] = /^(\d+) (\S+) .*\((\S+)\)$/m.exec(line ?? '') ?? [];
  return type === undefined ? undefined : { type: type.toLowerCase(), size: Number(size), fingerprint };
}

/** Undefined if it cannot read the key. */
async function askKeygen(host: ModuleHost, words: string[]): Promise<string | undefined> {
  const { exitCode, stdout } = await host.run({ program: { argv: ['ssh-keygen', ...words] } });
  if (exitCode === NO_SUCH_PROGRAM) throw new Missing('the program ssh-keygen is not installed on the host');
  return exitCode === 0 ? textOf(stdout) : undefined;
}
