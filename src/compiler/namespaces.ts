import { canonicalName } from '../program/name.ts';

/** The names of the scenario, or of a file that it imports. */
export interface FileNamespace {
  /** The imports that first led to it, such as `nginx` and `tls`; none for the scenario. */
  path: string[];
  /** Its own imports, by canonical name. */
  imports: Map<string, FileNamespace>;
}

/** A variable's name must also do in an expression, in the environment and as a bare key of TOML, so it has no dot. */
const SEPARATORS = { tasks: '.', sequences: '.', variables: '__' };

export type NamedSection = keyof typeof SEPARATORS;

/** Says what a name means in the merged document, by the file in which it is written. */
export class Namespaces {
  readonly scenario: FileNamespace = { path: [], imports: new Map() };
  /** By `Span.file`. */
  readonly imported = new Map<string, FileNamespace>();

  /** The namespace that the name belongs to, and the name as the merged document has it. */
  qualify(written: string, section: NamedSection, file: string): { owner: FileNamespace; name: string } {
    const separator = SEPARATORS[section];
    let [owner, rest] = [this.imported.get(file) ?? this.scenario, written];
    for (;;) {
      const end = canonicalName(rest).indexOf(separator);
      const inner = end > 0 && owner.imports.get(canonicalName(rest.slice(0, end)));
      if (!inner) return { owner, name: [...owner.path, rest].join(separator) };
      [owner, rest] = [inner, rest.slice(end + separator.length)];
    }
  }
}
