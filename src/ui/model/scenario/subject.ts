import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandHome } from '../../../files/home.ts';
import type { Program } from '../../../program/index.ts';
import type { OpenedScenario } from './scenario.ts';

/** What a run is of. Its paths are absolute, so that it means the same to another view, or to scc in another folder. */
export interface RunSubject {
  file: string;
  environment?: string;
  entry?: string;
  inventories?: string[];
}

export function subjectOf({ file, environment, inventory }: OpenedScenario, entry: string | undefined): RunSubject {
  const inventories = inventory.given.map((text) => (existsSync(expandHome(text)) ? resolve(expandHome(text)) : text));
  return { file, environment, entry, inventories };
}

export const titleOf = ({ name }: Program, { entry, environment }: RunSubject, aim?: string): string =>
  [name, entry, environment, aim].filter(Boolean).join(' · ');
