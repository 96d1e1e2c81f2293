import type { JinjaValue } from '../../jinja/values/value.ts';
import type { PlayFiles } from './local-files.ts';
import type { PlaySecrets } from './secrets.ts';

/** What templates can reach of the machine that runs the playbook. */
export interface PlayController {
  files: PlayFiles;
  secrets: PlaySecrets;
  /** The items of lists that the playbook's own text has made. As items of a loop, they may be conditions. */
  trusted: Set<JinjaValue>;
  env: Record<string, string | undefined>;
  /** The text of `ansible_managed`. */
  managed: string;
  hostsMatching(pattern: string): string[];
  warn(message: string): void;
}
