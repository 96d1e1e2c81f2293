/** A place in a source file. Lines and columns count from 1. */
export interface Span {
  /** Relative to the scenario's folder, with `/`, so that a bundle holds no path of the build machine. */
  file: string;
  line: number;
  column: number;
  length: number;
}
