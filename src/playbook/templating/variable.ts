import type { Dict, JinjaValue } from '../../jinja/values/value.ts';
import type { Span } from '../../program/index.ts';
import type { PlayData } from '../../program/playbook.ts';

/** From the playbook's files, the inventory or `-e`. Only this kind is ever a template. */
export interface WrittenVariable {
  data: PlayData;
  at?: Span;
  /** Its file was encrypted. */
  isSecret?: boolean;
}

/** A result, a fact or a loop's item. */
export interface WorkedVariable {
  value: JinjaValue;
  /** It holds text from a host or a lookup, which must never become a condition. */
  isUntrusted?: boolean;
  /** The secret texts in it. */
  secrets?: string[];
  /** The texts in it that only look like data. */
  keptTexts?: string[];
}

/** A table of variables that are worked out only as they are read, such as `hostvars`. */
interface ViewVariable {
  view(viewOf: (source: VariableSource) => Dict): Dict;
}

export type PlayVariable = WrittenVariable | WorkedVariable | ViewVariable;

/** The variables of one host in one place, with precedence applied. */
export interface VariableSource {
  find(name: string): PlayVariable | undefined;
  names(): string[];
  /** The folders in which a relative name is looked for. */
  searchPath: string[];
  playFolder: string;
}

export const sourceWith = (source: VariableSource, stronger: Map<string, PlayVariable>): VariableSource => ({
  ...source,
  find: (name) => stronger.get(name) ?? source.find(name),
  names: () => [...new Set([...source.names(), ...stronger.keys()])],
});
