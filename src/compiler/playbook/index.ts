// An Ansible playbook, read into a Program and checked. It takes none of the native phases.
import { basename, dirname, parse } from 'node:path';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { Program } from '../../program/index.ts';
import type { Playbook } from '../../program/playbook.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { checkImports } from './check/imports.ts';
import { readConfiguration } from './configuration.ts';
import { PlayFindings } from './findings.ts';
import { PlayFolders } from './folders.ts';
import type { PlaybookFiles } from './payload/collect.ts';
import { programOf } from './program.ts';
import { PlaysReader } from './read/plays.ts';
import { surveyPlays } from './survey/plays.ts';

interface PlaybookReading {
  cwd: string;
  runsInPlace: boolean;
  /** Absolute paths of files that must not travel. */
  secretFiles: string[];
}

/** Nothing if there are errors. */
export function compilePlaybook(
  path: string,
  { cwd, runsInPlace, secretFiles }: PlaybookReading,
  diagnostics: Diagnostics,
): { program: Program; playbookFiles: PlaybookFiles } | undefined {
  const folders = new PlayFolders(dirname(path), cwd, runsInPlace, diagnostics);
  const configuration = readConfiguration(folders, diagnostics);
  const reader = new PlaysReader(folders);
  const plays = reader.read(basename(path));
  const ofPlays = new PlayFindings();
  ofPlays.addAll(reader.findings, true);
  ofPlays.reportTo(diagnostics);
  return reportingFatal(diagnostics, () => {
    const { playbook, findings, wanted } = surveyPlays(plays, folders, configuration);
    findings.reportTo(diagnostics);
    checkImports(playbook, (each) => folders.shown(each));
    if (diagnostics.hasErrors) return undefined;
    const { inventories } = configuration;
    return {
      program: programOf(parse(path).name, withUsedPaths(playbook)),
      playbookFiles: { folders, wanted, inventories, secretFiles: [...secretFiles, ...configuration.secretFiles] },
    };
  });
}

/** What else this machine has installed is no part of the Program. */
function withUsedPaths({ rolePaths, collectionPaths = [], ...playbook }: Playbook): Playbook {
  const isUsed = (path: string): boolean =>
    path === '.' || Object.keys(playbook.roles).some((folder) => folder.startsWith(`${path}/`));
  const collections = collectionPaths.filter(isUsed);
  return {
    ...playbook,
    rolePaths: rolePaths.filter(isUsed),
    ...(collections.length > 0 && { collectionPaths: collections }),
  };
}
