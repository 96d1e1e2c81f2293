import type { SourceEntry } from '../../../files/source.ts';
import type { Member } from '../../../files/tar.ts';
import { quoteWord } from '../../../values/render-script.ts';
import { temporaryName } from '../paths.ts';
import { type FileSettings, folderMode, octal, ownerOf } from '../settings.ts';
import { type Differences, parentOf } from './differences.ts';
import { dotted, type Found } from './survey.ts';

/** Well inside every system's limit on the length of a command. */
const COMMAND_LENGTH = 24_000;
const SPECIAL_BITS = 0o6000;

/** Commands that each take many paths, so that there is no process for each file. */
class Batches {
  readonly #paths = new Map<string, string[]>();

  add(command: string[], path: string): void {
    const key = command.map(quoteWord).join(' ');
    if (!this.#paths.has(key)) this.#paths.set(key, []);
    this.#paths.get(key)?.push(quoteWord(path));
  }

  lines(): string[] {
    return [...this.#paths].flatMap(([command, paths]) => {
      const lines = [command];
      for (const path of paths) {
        if ((lines.at(-1) as string).length > COMMAND_LENGTH) lines.push(command);
        lines[lines.length - 1] += ` ${path}`;
      }
      return lines.map((line) => `${line} || exit`);
    });
  }
}

/**
 * How a tree is put in place. Each folder that exists and gains something gets a private stage inside it, so every
 * rename stays on one file system, and nothing moves until all has arrived.
 */
export class Plan {
  readonly members: Member[] = [];
  readonly stages = new Set<string>();
  readonly #stage = temporaryName();
  /** Where each new folder is unpacked. */
  readonly #staged = new Map<string, string>();
  // In the order that they run: chown clears setuid bits, and a folder must be writable to be moved.
  readonly #phases = {
    keepOwners: new Batches(),
    setOwners: new Batches(),
    restoreModes: new Batches(),
    moves: new Batches(),
    finalModes: new Batches(),
  };

  constructor(
    { bulk, present }: Differences,
    private readonly found: Map<string, Found>,
    private readonly settings: FileSettings,
  ) {
    for (const entry of bulk) {
      if (entry.path === '') this.#settleNewRoot(entry);
      else this.#send(entry);
    }
    for (const entry of present) this.#settle(entry, found.get(entry.path) as Found);
  }

  /** Empty when nothing has to change. */
  get code(): string {
    return Object.values(this.#phases)
      .flatMap((phase) => phase.lines())
      .join('\n');
  }

  #send(entry: SourceEntry): void {
    const path = this.#stagedPath(entry);
    const replaced = entry.type === 'file' ? this.found.get(entry.path) : undefined;
    let mode = entry.type === 'file' ? (this.settings.mode ?? replaced?.mode ?? entry.mode) : entry.mode;
    if (replaced) this.#phases.keepOwners.add(['chown', `${replaced.uid}:${replaced.gid}`], path);
    if (entry.type === 'file' && mode & SPECIAL_BITS) this.#phases.restoreModes.add(['chmod', octal(mode)], path);
    if (entry.type === 'folder') {
      this.#staged.set(entry.path, path);
      mode = folderMode(mode, this.settings);
      if (~mode & 0o700) this.#phases.finalModes.add(['chmod', octal(mode)], dotted(entry.path));
      mode |= 0o700;
    }
    this.members.push({ ...entry, path, mode });
  }

  #stagedPath({ path }: SourceEntry): string {
    const parent = parentOf(path);
    const name = path.slice(path.lastIndexOf('/') + 1);
    const inNewFolder = this.#staged.get(parent);
    if (inNewFolder) return `${inNewFolder}/${name}`;
    const stage = `${dotted(parent)}/${this.#stage}`;
    const owner = ownerOf(this.settings);
    this.stages.add(stage);
    if (owner) this.#phases.setOwners.add(['chown', '-hR', owner], `${stage}/${name}`);
    this.#phases.moves.add(['move', `${dotted(parent)}/`], `${stage}/${name}`);
    return `${stage}/${name}`;
  }

  #settleNewRoot({ mode }: SourceEntry): void {
    const owner = ownerOf(this.settings);
    if (owner) this.#phases.setOwners.add(['chown', '-h', owner], '.');
    const wanted = folderMode(mode, this.settings);
    // Before the moves, or a private folder's files would be readable for a moment.
    this.#phases.restoreModes.add(['chmod', octal(wanted | 0o700)], '.');
    if (~wanted & 0o700) this.#phases.finalModes.add(['chmod', octal(wanted)], '.');
  }

  #settle({ path, type }: SourceEntry, there: Found): void {
    if (there.misowned) this.#phases.setOwners.add(['chown', '-h', ownerOf(this.settings)], dotted(path));
    const mode = this.settings.mode ?? there.mode;
    if (type === 'file' && (mode !== there.mode || (there.misowned && mode & SPECIAL_BITS))) {
      this.#phases.finalModes.add(['chmod', octal(mode)], dotted(path));
    }
  }
}
