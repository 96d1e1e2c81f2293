import type { LocalPath } from './expression.ts';

export interface EnvFile {
  file: LocalPath;
  optional?: boolean;
}
