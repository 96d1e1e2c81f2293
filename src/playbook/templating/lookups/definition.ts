import type { JinjaValue } from '../../../jinja/values/value.ts';
import type { PlayController } from '../controller.ts';

export type LookupOptions = Map<string, JinjaValue>;

/** What a lookup can reach of the template that calls it. */
export interface LookupContext {
  controller: PlayController;
  /** The folders in which a relative name is looked for. */
  searchPath: string[];
  playFolder: string;
  names(): string[];
  variable(name: string): JinjaValue | undefined;
  readFile(path: string): Buffer;
  render(path: string, settings: LookupOptions, variables: Map<string, JinjaValue>): string;
  /** This text is not to be taken for data. */
  keepAsText(text: string): void;
  keepSecret(text: string): void;
  /** What the template gives must not become a condition. */
  distrust(): void;
}

export interface PlayLookup {
  /** Those that it takes by name. */
  options?: string[];
  run(terms: JinjaValue[], options: LookupOptions, context: LookupContext): JinjaValue[];
}
