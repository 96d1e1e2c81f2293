import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { DialectContext } from '../dialect.ts';
import type { Reporting } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import type { PythonValue } from '../python/values/code.ts';

/** What the whole translation shares. It is made twice, since the first pass finds out what later steps need. */
export interface BrokerTranslation extends Pick<DialectContext, 'diagnostics' | 'builtinValue' | 'files'> {
  reporting: Reporting;
  /** What the first pass found. */
  needs: Needs;
  /** The files that `run_scenarios` names, by the node that names each. */
  documents: Map<Node, { path: string; node: Node }>;
  /** Names that the files expect from the command line, and whether each may be left out. */
  outside: Map<string, boolean>;
  /** The default of each variable of the file that is run. */
  defaults: Map<string, PythonValue>;
  providers: Map<string, Draft>;
  sequences: Map<string, Draft>;
  defined: Map<string, Draft>;
  /** Whether a step so far writes a local file. */
  hasWritten: boolean;
  /** The name of the sequence that runs such a file. */
  sequenceFor(path: ScalarNode): string;
}

export class Needs {
  /** Steps whose `output` is read. */
  readonly outputs = new Set<Node>();
  /** Whether hosts of the main inventory are reached. */
  borrows = false;
  /** Whether it is read at all, so that a variable may hold such hosts. */
  readsMain = false;
  /** Whether any step can give a scenario hosts of its own. */
  holdsHosts = false;
  /** Whether any step writes a local file. */
  writes = false;
}

/** What Broker remembers of a step. */
export interface StepMemory {
  node: Node;
  name: string;
  status: PythonValue;
  output: PythonValue;
}

/** One file, as far as it has been translated. */
export interface BrokerScenario {
  translation: BrokerTranslation;
  /** It is run by another, so its `exit` ends only itself. */
  isNested: boolean;
  provider: string;
  /** For the `broker` program. */
  env: Map<string, Draft>;
  inventoryPath?: ScalarNode;
  /** Its `variables`, as they are written. */
  declared: Map<string, Node>;
  /** Variables and captures. */
  values: Map<string, PythonValue>;
  stepNames: string[];
  memories: Map<string, StepMemory>;
  previous?: StepMemory;
  /** How many `exit` steps that end only this scenario have been seen. */
  endings: number;
}

export function noteWrite({ translation }: BrokerScenario): void {
  translation.hasWritten = true;
  translation.needs.writes = true;
}
