import type { ScalarNode } from '../../../files/documents/node.ts';
import type { DialectContext } from '../dialect.ts';
import type { FileReading } from './reading.ts';
import type { NetShellVariables } from './variables.ts';

/** A net-shell file while it is translated. */
export interface NetShellConfig extends DialectContext {
  reading: FileReading;
  variables: NetShellVariables;
  defaultTimeout?: ScalarNode;
}

/** What a pipeline gives each of its steps. */
export interface NetShellPipeline {
  name: string;
  /** The scripts that are put ahead of the step's own. */
  preamble: ScriptSource[];
}

export interface ScriptSource {
  /** Absent if the file could not be read. */
  code?: ScalarNode;
  /** Absent for a script that is written out. */
  path?: ScalarNode;
  /** There is no such file, which is left for its step to report. */
  isMissing?: boolean;
}
