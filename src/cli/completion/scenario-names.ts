import { statSync } from 'node:fs';
import { Diagnostics } from '../../compiler/diagnostics/diagnostics.ts';
import { findScenario } from '../../compiler/find-scenario.ts';
import { lower } from '../../compiler/lower/index.ts';
import { loadScenario } from '../../compiler/resolve/load.ts';
import type { Input } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { inputsOf, stepsIn } from '../../program/walk.ts';
import { splitFile } from '../split-file.ts';
import type { Typed } from './line.ts';

export interface ScenarioNames {
  environments: string[];
  entries: { word: string; about?: string }[];
  inputs: Input[];
  /** Names and tags. */
  steps: string[];
  hosts: string[];
}

/** What the scenario on a command line declares. It is not checked: that is slower, and a mistake should hide nothing. */
export async function namesIn(typed: Typed): Promise<ScenarioNames | undefined> {
  const { name, words } = splitFile(typed);
  const file = findScenario(name);
  // Reading a pipe or a terminal would hang the shell.
  if (!statSync(file).isFile()) return undefined;
  const [cwd, environment, diagnostics] = [process.cwd(), typed.flags.env?.at(-1), new Diagnostics()];
  const loaded = await loadScenario(file, { cwd, env: environment, isOffline: true }, diagnostics);
  if (!loaded) return undefined;
  const { program } = lower(loaded.document, { ...loaded, cwd, environment, overrides: new Map() }, diagnostics);

  const named = program.entries.filter(({ name }) => canonicalName(name ?? '') === canonicalName(words[0] ?? ''));
  const entries = named.length > 0 ? named : program.entries;
  const steps = stepsIn(...entries);
  return {
    environments: loaded.environments,
    entries: program.entries.flatMap(({ name, description }) => (name ? { word: name, about: description } : [])),
    inputs: [
      ...program.inputs,
      ...entries.flatMap(inputsOf),
      ...steps.flatMap(({ body }) => (body.action === 'prompt' ? body.input : [])),
    ],
    steps: steps.flatMap(({ name, tags = [] }) => [name ?? [], tags].flat()),
    hosts: program.site?.groups.map(({ name }) => name) ?? program.hosts.flatMap(({ name, tags }) => [name, ...tags]),
  };
}
