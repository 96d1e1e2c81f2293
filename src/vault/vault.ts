import { UsageError } from '../values/errors.ts';
import { decrypt, VAULT_HEADER } from './format.ts';
import { passwordsIn } from './password-file.ts';

export const PASSWORD_HELP = 'give its password with --vault-password-file FILE';
export const ENCRYPTED = 'it is encrypted with Ansible Vault';
const WRONG_PASSWORD_HELP = 'check the password; for files with different ones, repeat --vault-password-file';

/** Opens Ansible Vault data. No password is read or asked for until a file holds some. */
export class Vault {
  #passwords: Buffer[] | undefined;
  /** The hosts of a group each ask for what was written once, and a key is slow to make on purpose. */
  readonly #opened = new Map<string, Buffer>();

  constructor(
    readonly passwordFiles: string[] = [],
    readonly ask?: () => Promise<string>,
  ) {}

  /** One that was given beforehand, so that nobody need be asked. */
  get hasPassword(): boolean {
    return this.passwordFiles.length > 0;
  }

  get hasOpened(): boolean {
    return this.#opened.size > 0;
  }

  /** Call it with a file's whole text, before any of that is opened. */
  async prepareFor(text: string): Promise<void> {
    if (this.#passwords || !text.includes(`${VAULT_HEADER};`)) return;
    const { passwordFiles, ask } = this;
    this.#passwords =
      passwordFiles.length === 0 && ask ? [Buffer.from(await ask())] : passwordFiles.flatMap(passwordsIn);
  }

  /** Its error is a reason, for the caller to put after the name of the file or the value. */
  open(text: string): Buffer {
    if (!this.#passwords?.length) throw new UsageError(ENCRYPTED, PASSWORD_HELP);
    let plain = this.#opened.get(text);
    for (const password of this.#passwords) plain ??= decrypt(text, password);
    if (!plain) throw new UsageError('the Vault password does not open it', WRONG_PASSWORD_HELP);
    this.#opened.set(text, plain);
    return plain;
  }
}
