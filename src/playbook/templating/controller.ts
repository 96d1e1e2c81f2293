import type { PlayFiles } from './local-files.ts';
import type { PlaySecrets } from './secrets.ts';

/** What templates can reach of the machine that runs the playbook. */
export interface PlayController {
  files: PlayFiles;
  /** The playbook's folder is a bundle's payload, which is removed after the run. */
  isFolderTemporary: boolean;
  /** No lookup may run a command or write a file. */
  onlyLooks?: boolean;
  secrets: PlaySecrets;
  /** What filters such as `to_json` have given. It stays text in a variable that `set_fact` makes of it. */
  keptTexts: Set<string>;
  env: Record<string, string | undefined>;
  /** The text of `ansible_managed`. */
  managed: string;
  hostsMatching(pattern: string): string[];
  warn(message: string): void;
}
