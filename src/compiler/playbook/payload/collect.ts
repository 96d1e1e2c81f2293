// Which of the files that a playbook wants do travel in its bundle.
import { posix } from 'node:path';
import type { Payload } from '../../../files/payload.ts';
import { disk, type TreeEntry } from '../../../files/tree.ts';
import { RunError } from '../../../values/errors.ts';
import { unusableSource } from '../../diagnostics/catalogue/payload.ts';
import * as messages from '../../diagnostics/catalogue/playbooks.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { ChosenFiles } from '../../payload/chosen-files.ts';
import type { RunTimeFile } from '../../payload/collect.ts';
import type { PlayFolders } from '../folders.ts';
import { type AccidentKind, accidentIn, isOldCopy } from './accidents.ts';
import type { WantedFiles, WantedPath } from './wanted.ts';

export interface PlaybookFiles {
  folders: PlayFolders;
  wanted: WantedFiles;
  /** Absolute paths, of files or folders. */
  inventories: string[];
  secretFiles: string[];
}

interface PlaybookPacking {
  /** What the build writes. */
  outputs: string[];
  embedSecrets: boolean;
  signal?: AbortSignal;
}

const NAME_IT = 'if it is meant to travel, let a task name that very file';

const REASONS: Record<AccidentKind, [why: string, wayRound: string]> = {
  key: ['it is a private key', 'encrypt it with ansible-vault, or build with --embed-secrets'],
  'password file': ['it seems to hold the password of a Vault', NAME_IT],
  inventory: ['it seems to be an inventory or a setting of Ansible', NAME_IT],
  bundle: ['it is an earlier bundle', NAME_IT],
  'old copy': ['it seems to be an old copy of variables, which no run reads', 'remove it'],
  fetched: ['it lies where `fetch` puts what it takes from the hosts', NAME_IT],
};

export async function collectPlaybookPayload(
  files: PlaybookFiles,
  packing: PlaybookPacking,
  diagnostics: Diagnostics,
): Promise<{ payload: Payload; readAtRunTime: RunTimeFile[] }> {
  const { wanted } = files;
  const packer = new PlaybookPacker(files, packing, diagnostics);
  for (const [path, why] of wanted.paths) await packer.take(path, why);
  for (const at of wanted.writes) diagnostics.report(messages.lostWithBundle(), at);
  if (!packing.embedSecrets)
    for (const { name, at } of wanted.passwords) diagnostics.report(messages.passwordInPlaybook(name), at);
  const readAtRunTime = [...wanted.outside].map((path) => ({ path, why: 'its path is absolute' }));
  return { payload: packer.chosen.toPayload(), readAtRunTime };
}

const identitiesOf = (paths: string[]): Set<string | undefined> =>
  new Set(paths.flatMap((path) => disk.entry(path, true)?.identity ?? []));

class PlaybookPacker {
  readonly chosen: ChosenFiles;
  readonly #outputs: Set<string | undefined>;
  readonly #secretFiles: Set<string | undefined>;

  constructor(
    private readonly files: PlaybookFiles,
    private readonly packing: PlaybookPacking,
    private readonly diagnostics: Diagnostics,
  ) {
    this.chosen = new ChosenFiles(packing.signal);
    this.#outputs = identitiesOf(packing.outputs);
    this.#secretFiles = identitiesOf(files.secretFiles);
  }

  async take(top: string, why: WantedPath): Promise<void> {
    const { folders } = this.files;
    for (const path of [top, ...folders.pathsBelow(top)]) {
      const entry = folders.entry(path);
      try {
        if (entry && this.#travels(path, entry, top, why)) await this.chosen.add({ ...entry, path }, false);
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        this.diagnostics.report(unusableSource(error.message, error.help), why.at);
      }
    }
  }

  #travels(path: string, entry: TreeEntry, top: string, { how, at }: WantedPath): boolean {
    const { folders, wanted } = this.files;
    const leaveOut = (why: string, wayRound: string): false => {
      this.diagnostics.report(messages.keptFromBundle(folders.shown(path), why, wayRound), at);
      return false;
    };
    if (entry.type === 'link') return how !== 'kept' && leaveOut('it is a link to nothing', 'mend it, or remove it');
    if (entry.type === 'folder' && folders.leadsUp(path))
      return leaveOut('it is a link to a folder around it', 'link to what is meant, or remove it');
    if (entry.type === 'folder' && how === 'named' && folders.entry(posix.join(path, '.git')))
      this.diagnostics.report(
        messages.keptFromBundle(
          folders.shown(`${path}/.git`),
          "it is a repository's history",
          'use `git`, or send an archive',
        ),
        at,
      );
    if (entry.type === 'folder') return path !== '.' && posix.basename(path) !== '..';
    if (this.#outputs.has(entry.identity)) return false;
    if (this.#secretFiles.has(entry.identity))
      return leaveOut('it holds the password of a Vault or a host', 'give the run that file with its flag');
    const accident = this.#accidentIn(path, entry, top, how);
    if (!accident || (accident === 'key' && this.packing.embedSecrets)) return true;
    // A folder that a task sends would arrive without it, and the run could not tell.
    const named = accident !== 'fetched' && wanted.naming(path, accident === 'key' || accident === 'bundle');
    if (!named) return leaveOut(...REASONS[accident]);
    if (accident === 'key') this.diagnostics.report(messages.keyInBundle(folders.shown(path)), named.at);
    return true;
  }

  #accidentIn(path: string, { size }: TreeEntry, top: string, how: WantedPath['how']): AccidentKind | undefined {
    if (how === 'kept' && isOldCopy(path)) return 'old copy';
    if (how !== 'kept' && this.files.wanted.isOnlyFetched(path, top)) return 'fetched';
    const file = this.files.folders.onDisk(path);
    const isOwnFolder = /(?:^|\/)(?:group|host)_vars\//.test(path) && how === 'kept';
    const isInventory = this.files.inventories.some((each) => `${file}/`.startsWith(`${each}/`));
    if (isInventory && !isOwnFolder && how !== 'kept') return 'inventory';
    const isWholeFolder = top === '.' || posix.basename(top) === '..';
    const isBeside =
      (isWholeFolder || !path.includes('/')) && !/(?:^|\/)(?:files|templates|roles|\w*vars)\//.test(path);
    if (isBeside && /(?:^|\/)inventor(?:y|ies)\//.test(path)) return 'inventory';
    return accidentIn(file, size, isBeside);
  }
}
