import { setImmediate as nextTurn } from 'node:timers/promises';
import { syntaxError, unreadableFile } from '../../files/documents/messages.ts';
import type { OpenFiles } from '../documents/open-files.ts';
import { checkRoot, type RootCheck, type RootFile } from './check-root.ts';

/** A root with what its last check found. */
interface CheckedRoot extends RootFile, RootCheck {
  /** The count of the disk's changes when it was checked, and when the files that it read were last found the same. */
  checkedAt: number;
  confirmedAt: number;
}

/** These stop a check before it reaches some of its files. */
const CUTS_SHORT = [syntaxError.code, unreadableFile.code];

/** Keeps the last check of each root, and knows when it must be done again. */
export class RootChecks {
  readonly #byRealPath = new Map<string, CheckedRoot>();
  #diskChanges = 0;

  constructor(private readonly open: OpenFiles) {}

  noteDiskChange(): void {
    this.#diskChanges++;
  }

  clear(): void {
    this.#byRealPath.clear();
  }

  /** A check also looks for files that it does not read, such as an upload's. So any change on the disk outdates it. */
  async current(root: RootFile): Promise<RootCheck> {
    const known = this.#lastOf(root);
    return known?.checkedAt === this.#diskChanges && known.reads.isCurrent ? known : this.#check(root);
  }

  /** The real paths of the files that it uses. One that is closed is not looked at again until the disk changes. */
  async filesUsedBy(root: RootFile): Promise<Set<string>> {
    const known = this.#lastOf(root);
    if (known?.confirmedAt === this.#diskChanges && !this.open.withRealPath(root.realPath)) return known.uses;
    // A large workspace takes a while, in which requests must be answered.
    await nextTurn();
    if (!known?.reads.isCurrent) return (await this.#check(root)).uses;
    known.confirmedAt = this.#diskChanges;
    return known.uses;
  }

  #lastOf({ realPath, kind }: RootFile): CheckedRoot | undefined {
    const known = this.#byRealPath.get(realPath);
    return known?.kind === kind ? known : undefined;
  }

  async #check(root: RootFile): Promise<CheckedRoot> {
    const checkedAt = this.#diskChanges;
    const result = await checkRoot(root, this.open);
    // While a `parent` is half written, the file that it named has not become a scenario of its own.
    const isCutShort = result.diagnostics.some(({ code }) => CUTS_SHORT.includes(code));
    const uses = new Set([...result.uses, ...(isCutShort ? (this.#lastOf(root)?.uses ?? []) : [])]);
    const checked = { ...root, ...result, uses, checkedAt, confirmedAt: checkedAt };
    this.#byRealPath.set(root.realPath, checked);
    return checked;
  }
}
