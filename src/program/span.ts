/** A place in a source file. Lines and columns count from 1. */
export interface Span {
  /** Relative to the scenario's folder, so that a bundle holds no path of the build machine; absolute if it was named so. */
  file: string;
  line: number;
  column: number;
  length: number;
}

export const fileAndLine = ({ file, line }: Span): string => `${file}:${line}`;
