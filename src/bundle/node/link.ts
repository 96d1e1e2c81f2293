import { readPackageFile } from '../../compiler/package.ts';
import type { Licence } from '../manifest.ts';
import { OPTIONAL_PARTS, type ProgramUse } from './optional-parts.ts';

type LicenceText = Licence & { text: string };

/** A piece of the runtime, as scripts/build-runtime.mjs wrote it. Its place in the list is its number. */
interface RuntimePart {
  /** The keys of OPTIONAL_PARTS that use it; none for the part that every bundle has. */
  neededBy: string[];
  /** The folders of the packages whose code it holds. */
  packages: string[];
  /** CommonJS. */
  code: string;
}

interface BuiltRuntime {
  parts: RuntimePart[];
  licences: Record<string, LicenceText>;
}

/** The statement that hands the entry each part of the runtime that this program needs, and those parts' licences. */
export function linkRuntime(use: ProgramUse): { code: string; licences: LicenceText[] } {
  const runtime: BuiltRuntime = JSON.parse(readPackageFile('dist/runtime.json'));
  const wanted = Object.keys(OPTIONAL_PARTS).filter((source) => OPTIONAL_PARTS[source]?.(use));
  const carried = [...runtime.parts.entries()].filter(
    ([, { neededBy }]) => neededBy.length === 0 || neededBy.some((source) => wanted.includes(source)),
  );
  // The parentheses tell V8 that a function will soon run, which saves it a second pass over the text.
  const functions = carried.map(
    ([number, { neededBy, code }]) =>
      `// For ${neededBy.join(', ') || 'every scenario'}\n${number}: (function (require, module) {\n${code}}),\n`,
  );
  const packages = new Set(carried.flatMap(([, part]) => part.packages));
  return {
    code: `// The runtime: scc's own code and its libraries, minified.\nstart({\n${functions.join('')}});\n`,
    licences: [...packages].sort().flatMap((folder) => runtime.licences[folder] ?? []),
  };
}
