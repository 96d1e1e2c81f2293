import { readPackageFile } from '../../package.ts';
import { OPTIONAL_PARTS, type Usage } from './optional-parts.ts';

export interface Licence {
  name: string;
  version: string;
  licence: string;
  text: string;
}

/** A chunk of the runtime, as scripts/build-runtime.mjs wrote it. Its place in the list is its id. */
interface Part {
  /** The module that is loaded by `import()`; none for code that several share. */
  source?: string;
  needs: number[];
  loads: number[];
  packages: string[];
  code: string;
}

export interface LinkedRuntime {
  parts: { id: number; code: string }[];
  licences: Licence[];
}

/** The parts that can be reached from the first, without the optional ones that this program never loads. */
export function linkRuntime(usage: Usage): LinkedRuntime {
  const runtime: { parts: Part[]; licences: Record<string, Licence> } = JSON.parse(
    readPackageFile('dist/runtime.json'),
  );
  const isWanted = (id: number): boolean => OPTIONAL_PARTS[runtime.parts[id]?.source ?? '']?.(usage) ?? true;
  const reached = new Set([0]);
  for (const id of reached) {
    const { needs = [], loads = [] } = runtime.parts[id] ?? {};
    for (const next of [...needs, ...loads.filter(isWanted)]) reached.add(next);
  }
  const parts = runtime.parts.map((part, id) => ({ ...part, id })).filter(({ id }) => reached.has(id));
  const packages = [...new Set(parts.flatMap((part) => part.packages))].sort();
  return { parts, licences: packages.flatMap((folder) => runtime.licences[folder] ?? []) };
}
