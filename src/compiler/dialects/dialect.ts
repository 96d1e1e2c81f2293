import type { DocumentFiles } from '../../files/documents/files.ts';
import type { Node, TableNode } from '../../files/documents/node.ts';
import type { BuiltinName, CommandLineStyle, Expr } from '../../program/index.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';

/** Another tool's file format. Kept small, since every YAML file is tried against each. */
export interface Dialect {
  /** What `--from` takes. */
  name: string;
  /** True only on signs that a native file, even one with a typo, would not have. */
  recognises(document: TableNode): boolean;
  /** Looked for when no file is named and there is no native one; `~/` is the home folder. */
  defaultFiles?: string[];
  /** Flags and an environment variable that name the file. */
  fileFlags?: string[];
  fileVariable?: string;
  /** A scenario may be made of several files, none of which need be recognised alone. */
  composes?: true;
  /** The tool's own flags, as ours. */
  commandLine?: CommandLineStyle;
  load(): Promise<{ translate: Translate }>;
}

/** Makes a native document of the tool's, with positions that point into the tool's files. */
export type Translate = (document: TableNode, context: DialectContext) => Promise<TableNode> | TableNode;

/** What `-f` and `--missable-tasks` add to the first file. */
export interface Composition {
  /** Absolute paths, in order. */
  files: string[];
  /** Globs for the tasks that may be named although no file has them. */
  missable: string[];
}

export interface DialectContext {
  /** The file's absolute path. */
  path: string;
  diagnostics: Diagnostics;
  files: DocumentFiles;
  /** Reads and parses another of the tool's files, or reports at `namedBy` why it cannot. */
  parse(path: string, namedBy: Node): Promise<Node | undefined>;
  /** How an expression reaches one of our built-in names, such as `env`, which the file's own variable may hide. */
  builtinValue(name: BuiltinName): Expr;
  /** The entry point that is about to be run, if one was named. */
  entry?: string;
  /** The run follows on this machine, so it can reach the file's folder. A bundle cannot. */
  runsInPlace?: boolean;
  /** Nothing may be fetched. */
  isOffline?: boolean;
  composition?: Composition;
}
