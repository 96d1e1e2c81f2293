import { UsageError } from '../../../values/errors.ts';
import { VAULT_HEADER } from '../../../vault/format.ts';
import { Vault } from '../../../vault/vault.ts';

/** `locked` has no password yet, and `wrong` none that opens it. A playbook's data is `untried` until the run. */
export type VaultState = 'locked' | 'wrong' | 'untried' | 'open';

const HELP = 'type its password in the form, or start scc with --vault-password-file FILE';

/**
 * The command line's Vault passwords and those typed in a form, for one reading of a scenario and its run.
 * It never asks, since a view has the terminal, and notes what it met so that the form can.
 */
export class FormVault extends Vault {
  readonly #keyholders: Vault[];
  #hasMetData = false;
  readonly #openers = new Set<Vault>();
  #hasRefused = false;

  constructor(
    given = new Vault(),
    readonly typed: string[] = [],
  ) {
    super(given.passwordFiles);
    this.#keyholders = [given, ...typed.map((password) => new Vault([], async () => password))];
  }

  override get hasPassword(): boolean {
    return super.hasPassword || this.typed.length > 0;
  }

  override get hasOpened(): boolean {
    return this.#openers.size > 0;
  }

  /** The typed passwords that have opened something. */
  get proven(): string[] {
    const [, ...ofTyped] = this.#keyholders;
    return this.typed.filter((_, index) => this.#openers.has(ofTyped[index] as Vault));
  }

  /** Undefined when a form has nothing to ask: there is no encrypted data, or the command line's password serves. */
  get state(): VaultState | undefined {
    if (!this.#hasMetData) return undefined;
    if (!this.hasPassword) return 'locked';
    if (this.#hasRefused) return 'wrong';
    if (this.typed.length === 0) return undefined;
    return this.hasOpened ? 'open' : 'untried';
  }

  /** For data that is known to be there, though this reading does not open it. */
  expectData(): void {
    this.#hasMetData = true;
  }

  override async prepareFor(text: string): Promise<void> {
    if (text.includes(`${VAULT_HEADER};`)) this.expectData();
    for (const vault of this.#keyholders) await vault.prepareFor(text);
  }

  override open(text: string): Buffer {
    let reason = '';
    for (const vault of this.#keyholders) {
      try {
        const plain = vault.open(text);
        this.#openers.add(vault);
        return plain;
      } catch (error) {
        // One without help is about damaged data, which no other password would open.
        if (!(error instanceof UsageError && error.help)) throw error;
        reason = error.message;
      }
    }
    this.#hasRefused = true;
    throw new UsageError(reason, HELP);
  }
}
