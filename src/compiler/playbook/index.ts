// An Ansible playbook, read into a Program and checked. It takes none of the native phases.
import { basename, dirname, parse, resolve } from 'node:path';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { Program } from '../../program/index.ts';
import type { Playbook } from '../../program/playbook.ts';
import { Vault } from '../../vault/vault.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { checkImports } from './check/imports.ts';
import { lackingFacts, undefinedVariables } from './check/undefined.ts';
import { readConfiguration } from './configuration.ts';
import { PlayFolders } from './folders.ts';
import { namesInInventories } from './inventory-names.ts';
import type { PlaybookFiles } from './payload/collect.ts';
import { programOf } from './program.ts';
import { PlaysReader } from './read/plays.ts';
import { surveyPlays } from './survey/plays.ts';

interface PlaybookReading {
  cwd: string;
  runsInPlace: boolean;
  /** They are read only for the names of their variables. */
  inventories: string[];
  vault?: Vault;
}

/** Nothing if there are errors. */
export async function compilePlaybook(
  path: string,
  { cwd, runsInPlace, inventories, vault = new Vault() }: PlaybookReading,
  diagnostics: Diagnostics,
): Promise<{ program: Program; playbookFiles: PlaybookFiles } | undefined> {
  const folders = new PlayFolders(dirname(path), cwd, runsInPlace, diagnostics);
  const configuration = readConfiguration(folders, diagnostics);
  const reader = new PlaysReader(folders);
  const plays = reader.read(basename(path));
  for (const { message, at, notes } of reader.findings) diagnostics.report(message, at, notes);
  const survey = reportingFatal(diagnostics, () => surveyPlays(plays, folders, configuration));
  if (!survey) return undefined;
  const { playbook, findings, wanted, reads, definitions } = survey;
  // A run that follows at once has its inventory and -e, and says itself what is undefined.
  const given =
    runsInPlace || definitions.hasUnknownNames ? undefined : await namesInInventories(inventories, vault, folders);
  if (given) findings.addAll(undefinedVariables(reads, [...definitions.names, ...given]), false);
  findings.addAll(lackingFacts(reads, definitions.names), false);
  findings.reportTo(diagnostics, (each) => folders.shown(each));
  reportingFatal(diagnostics, () => checkImports(playbook, (each) => folders.shown(each)));
  if (diagnostics.hasErrors) return undefined;
  const { managed } = configuration;
  const secretFiles = [...vault.passwordFiles.map((file) => resolve(cwd, file)), ...configuration.secretFiles];
  return {
    program: programOf(parse(path).name, { ...withUsedPaths(playbook), ...(managed !== undefined && { managed }) }),
    playbookFiles: { folders, wanted, inventories: configuration.inventories, secretFiles },
  };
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
