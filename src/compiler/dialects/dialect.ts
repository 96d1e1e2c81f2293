import type { Node, TableNode } from '../../files/documents/node.ts';
import type { BuiltinName, CommandLineStyle, Expr } from '../../program/index.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { SourceFiles } from '../read/files.ts';

/** Another tool's file format. Kept small, since every YAML file is tried against each. */
export interface Dialect {
  /** What `--from` takes. */
  name: string;
  /** True only on signs that a native file, even one with a typo, would not have. */
  recognises(document: TableNode): boolean;
  /** Looked for when no file is named and there is no native one; `~/` is the home folder. */
  defaultFiles?: string[];
  /** A flag and an environment variable that name the file. */
  fileFlag?: string;
  fileVariable?: string;
  /** The tool's own flags, as ours. */
  commandLine?: CommandLineStyle;
  load(): Promise<{ translate: Translate }>;
}

/** Their document in, a native one out, whose positions point into their files. */
export type Translate = (document: TableNode, context: DialectContext) => Promise<TableNode> | TableNode;

export interface DialectContext {
  /** The file's absolute path. */
  path: string;
  diagnostics: Diagnostics;
  files: SourceFiles;
  /** Reads and parses a further file of theirs, or reports at `namedBy` why it cannot. */
  parse(path: string, namedBy: Node): Promise<Node | undefined>;
  /** How an expression reaches one of our built-in names, such as `env`, which a variable of theirs may hide. */
  builtinValue(name: BuiltinName): Expr;
  /** The entry point that is about to be run, if one was named. */
  entry?: string;
}
