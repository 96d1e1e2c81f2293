import type { Table } from '../../values/value.ts';

/** What templates/host/playbook/facts.sh has printed. */
export class HostPieces {
  readonly #texts = new Map<string, string>();

  constructor(
    output: string,
    readonly marker: string,
  ) {
    for (const piece of output.split(`\n${marker} `).slice(1)) {
      const [name = '', text = ''] = piece.split(/\n(.*)/s);
      this.#texts.set(name, name === 'present' ? `${this.text(name)}\n${text}` : text);
    }
  }

  get names(): string[] {
    return [...this.#texts.keys()];
  }

  has(name: string): boolean {
    return this.#texts.has(name);
  }

  /** Without the white space around it, and empty if there is no such piece. */
  text(name: string): string {
    return this.#texts.get(name)?.trim() ?? '';
  }

  lines(name: string): string[] {
    return this.text(name).split('\n').filter(Boolean);
  }

  rows(name: string): string[][] {
    return this.lines(name).map((line) => line.trim().split(/\s+/));
  }

  /** Lines such as `ID="debian"` and `MemTotal: 12 kB`. */
  pairs(name: string): [key: string, value: string][] {
    return this.lines(name).flatMap((line) => {
      const [, key, value = ''] = /^([^#:=]+)[:=](.*)$/.exec(line) ?? [];
      return key === undefined ? [] : [[key.trim(), value.trim().replace(/^(["'])(.*)\1$/, '$2')]];
    });
  }

  isPresent(path: string): boolean {
    return this.lines('present').includes(path);
  }
}

/** Facts that are gathered together. All are named without `ansible_`. */
export interface FactCollector {
  /** Its name in `gather_subset`, where the name of any of its facts means it too. */
  subset: string;
  /** It is no part of the subset `min`. */
  isExtra?: true;
  /** A function of the script. */
  topic: string;
  facts: string[];
  read(pieces: HostPieces): Table;
}

export const namesIn = (text: string): string[] => text.trim().split(/\s+/);
