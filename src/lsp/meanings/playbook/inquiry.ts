// Surveys a playbook with a half-written file in it, to learn what that file can name.
import { basename, dirname, join, posix, relative } from 'node:path';
import { Diagnostics } from '../../../compiler/diagnostics/diagnostics.ts';
import { readConfiguration } from '../../../compiler/playbook/configuration.ts';
import { PlayFolders } from '../../../compiler/playbook/folders.ts';
import { PlaysReader } from '../../../compiler/playbook/read/plays.ts';
import { surveyPlays } from '../../../compiler/playbook/survey/plays.ts';
import type { PlaySurvey } from '../../../compiler/playbook/survey/survey.ts';
import { type EditedFiles, withEditedFiles } from '../../../files/documents/editor.ts';
import { reportingFatal } from '../../../files/documents/faults.ts';
import type { NamingPlace } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import { MendingReads } from '../../documents/mending-reads.ts';
import type { DraftFile } from '../../documents/noted-reads.ts';
import { type OpenFile, type OpenFiles, realPathOf } from '../../documents/open-files.ts';
import type { RootFile } from '../../workspace/check-root.ts';

const IN_ROLE = /^(.*\/roles\/[^/]+)\/(?:tasks|handlers|templates|defaults|vars|meta)\//;

export const roleFolderOf = (path: string): string | undefined => IN_ROLE.exec(path)?.[1];

export interface PlayAnswer {
  survey: PlaySurvey;
  /** Where the file that was asked about stands. */
  from: NamingPlace;
  /** Those that `ansible.cfg` names, as absolute paths. */
  inventories: string[];
  /** The editor's text, for whatever else is read. */
  reads: EditedFiles;
  onDisk(span: Span): Span;
}

/** With no `root`, the file is in a role that no playbook uses yet, and one is made up. */
export function surveyWith(
  text: string,
  file: OpenFile,
  root: RootFile | undefined,
  open: OpenFiles,
): PlayAnswer | undefined {
  const role = roleFolderOf(file.path) ?? dirname(file.path);
  const path = root?.path ?? join(role, '../../.made-up-playbook.yml');
  const drafts: DraftFile[] = [{ realPath: file.realPath, text }];
  if (!root)
    drafts.push({ realPath: realPathOf(path), text: JSON.stringify([{ hosts: 'all', roles: [basename(role)] }]) });
  const diagnostics = new Diagnostics();
  const folders = new PlayFolders(dirname(path), root?.cwd ?? dirname(path), true, diagnostics);
  const reads = new MendingReads(path, open, drafts);
  const onDisk = (span: Span): Span => ({ ...span, file: folders.onDisk(span.file) });
  return withEditedFiles(reads, () =>
    reportingFatal(diagnostics, () => {
      const configuration = readConfiguration(folders, diagnostics);
      const survey = surveyPlays(new PlaysReader(folders).read(basename(path)), folders, configuration);
      return { survey, from: placeOf(file, survey), inventories: configuration.inventories, reads, onDisk };
    }),
  );
}

function placeOf({ path, realPath }: OpenFile, { folders, playbook }: PlaySurvey): NamingPlace {
  const own = relative(folders.root, path);
  const role = Object.keys(playbook.roles).find((folder) =>
    realPath.startsWith(`${realPathOf(folders.onDisk(folder))}/`),
  );
  const play = playbook.plays.find(({ at }) => posix.normalize(at.file) === own) ?? playbook.plays[0];
  return { playFolder: play?.folder ?? '.', role, files: [own] };
}
