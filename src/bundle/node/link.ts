import { readPackageFile } from '../../compiler/package.ts';
import { OPTIONAL_PARTS, type Usage } from './optional-parts.ts';

interface Licence {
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
}

/** Parts that are carried together, compressed by Brotli. */
interface Pack {
  ids: number[];
  base64: string;
}

interface Runtime {
  parts: Part[];
  packs: Pack[];
  licences: Record<string, Licence>;
}

/** The parts that can be reached from the first, without the optional ones that this program never loads. */
export function linkRuntime(usage: Usage): { packs: Pack[]; licences: Licence[] } {
  const runtime: Runtime = JSON.parse(readPackageFile('dist/runtime.json'));
  const isWanted = (id: number): boolean => OPTIONAL_PARTS[runtime.parts[id]?.source ?? '']?.(usage) ?? true;
  const reached = new Set([0]);
  for (const id of reached) {
    const { needs = [], loads = [] } = runtime.parts[id] ?? {};
    for (const next of [...needs, ...loads.filter(isWanted)]) reached.add(next);
  }
  const packs = runtime.packs.filter(({ ids }) => ids.some((id) => reached.has(id)));
  const packages = packs.flatMap(({ ids }) => ids).flatMap((id) => runtime.parts[id]?.packages ?? []);
  return { packs, licences: [...new Set(packages)].sort().flatMap((folder) => runtime.licences[folder] ?? []) };
}
