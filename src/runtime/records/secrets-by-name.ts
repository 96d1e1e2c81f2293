import type { Masker } from '../../values/secrets/masker.ts';

const inQuotes = (text: string): string => text.replaceAll("'", "'\\''");

export const singleQuoted = (text: string): string => `'${inQuotes(text)}'`;

const placeholder = (name: string): string => `<secret: ${name}>`;

/** Puts names in the place of secrets, for a record. */
export class SecretsByName {
  readonly #secrets: [name: string, value: string][];
  readonly #needs = new Set<string>();

  constructor(
    candidates: [name: string, value: string][],
    private readonly masker: Pick<Masker, 'mask'>,
  ) {
    this.#secrets = candidates.filter(([, value]) => masker.mask(value) !== value);
  }

  /** `isQuoted` says that all values in the text stand between single quotes. */
  hide(text: string, isQuoted: boolean): string {
    const hideFrom = (index: number, piece: string): string => {
      const [name, value] = this.#secrets[index] ?? [];
      if (name === undefined || value === undefined) return this.#withoutUnnamed(piece, isQuoted);
      const pieces = piece.split(isQuoted ? inQuotes(value) : value);
      if (pieces.length > 1) this.#needs.add(`needs secret ${name}`);
      return pieces.map((each) => hideFrom(index + 1, each)).join(placeholder(name));
    };
    return hideFrom(0, text);
  }

  /** The lines that say what `--undo` must ask for. */
  needs(): string[] {
    return [...this.#needs];
  }

  #withoutUnnamed(piece: string, isQuoted: boolean): string {
    const plain = isQuoted ? piece.replaceAll("'\\''", "'") : piece;
    if (this.masker.mask(plain) === plain) return piece;
    this.#needs.add('needs a value made from a secret, which a record cannot hold');
    return '***';
  }
}

export function withSecrets(text: string, secrets: Map<string, string>, isQuoted: boolean): string {
  return text.replace(/<secret: ([\w:]+)>/g, (written, name: string) => {
    const value = secrets.get(name);
    return value === undefined ? written : isQuoted ? inQuotes(value) : value;
  });
}
