import type { Playbook, PlayTask } from '../../../program/playbook.ts';
import type { JinjaScan } from '../check/jinja.ts';
import type { PlayFindings } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';
import type { WantedFiles } from '../payload/wanted.ts';
import type { PlayDefinitions } from './definitions.ts';
import type { PlayLibrary } from './library.ts';
import type { NameGuesser } from './names.ts';
import type { OwnPlugins } from './plugins.ts';

/** One pass over all that a playbook's plays can reach, and what it has found so far. */
export interface PlaySurvey {
  folders: PlayFolders;
  library: PlayLibrary;
  /** Those of earlier passes too. */
  definitions: PlayDefinitions;
  guesser: NameGuesser;
  playbook: Playbook;
  findings: PlayFindings;
  plugins: OwnPlugins;
  wanted: WantedFiles;
  reads: (JinjaScan['reads'][number] & { isSure: boolean })[];
  /** Those of every play and role. */
  handlers: Set<PlayTask>;
  /** What has been followed, and in which way. */
  visited: Set<string>;
  /** The roles whose meta is faulty, each with the task that fails in place of its own. */
  brokenRoles: Map<string, PlayTask>;
  /** An earlier task has run on this machine, and may have made a file that a later one names. */
  hasWorkedLocally: boolean;
}

export function isFirstVisit({ visited }: PlaySurvey, ...way: unknown[]): boolean {
  const key = JSON.stringify(way);
  return !visited.has(key) && Boolean(visited.add(key));
}
