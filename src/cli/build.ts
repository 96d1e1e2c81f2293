import { relative } from 'node:path';
import { type Bundle, type BundleOptions, buildBundle, chooseOutput, namesFolder } from '../bundle/build.ts';
import { counted, indented, section, shortened } from '../bundle/header.ts';
import { TARGETS } from '../bundle/targets.ts';
import { compile } from '../compiler/compile.ts';
import { renderDiagnostics } from '../compiler/diagnostics/render.ts';
import { visible } from '../compiler/emit/visible.ts';
import { parseArguments } from '../runtime/cli/arguments.ts';
import type { Flag } from '../runtime/cli/flags.ts';
import { UsageError } from '../runtime/errors.ts';

export const BUILD_FLAGS: Flag[] = [
  { name: 'output', short: 'o', value: 'FILE|DIR/', help: 'Where to write; dist/NAME.cjs by default' },
  { name: 'target', value: 'TARGET', choices: Object.keys(TARGETS), help: 'What runs the bundle' },
  { name: 'env', value: 'NAME', help: 'Build for this environment' },
  { name: 'var', short: 'r', value: 'NAME=VALUE', help: "Set an input's default, or replace a defined variable" },
  { name: 'sign', value: 'KEY', help: 'Sign the bundle with this SSH key' },
  { name: 'embed-secrets', help: 'Keep the secrets that are written in the scenario' },
  { name: 'quiet', short: 'q', help: 'Show only warnings and errors' },
  { name: 'help', short: 'h', help: 'Show this help' },
];

const LONGEST_LIST = 20;

export async function run(argv: string[]): Promise<number> {
  const { words: files, flags, vars } = parseArguments(argv, BUILD_FLAGS);
  const [output, target, env, sign] = ['output', 'target', 'env', 'sign'].map((name) => flags[name]?.at(-1));
  const options: BundleOptions = { output, target, sign, embedSecrets: 'embed-secrets' in flags };
  if (files.length > 1 && output && !namesFolder(output, process.cwd())) {
    throw new UsageError(`${files.length} bundles cannot all be ${output}`, `name a folder: -o ${output}/`);
  }
  const builtFrom = new Map<string, string>();
  let exitCode = 0;
  for (const file of files) {
    const { program, folder, diagnostics } = await compile(file, { env, vars });
    let bundle: Bundle | undefined;
    try {
      if (program && !diagnostics.hasErrors) {
        claim(chooseOutput(program, options).path, file, builtFrom);
        bundle = await buildBundle({ program, folder, diagnostics }, options);
      }
    } finally {
      const shown = renderDiagnostics(diagnostics.list());
      if (shown) process.stderr.write(shown);
    }
    if (!bundle) exitCode = 2;
    else if (!flags.quiet) process.stderr.write(summary(bundle));
  }
  return exitCode;
}

function claim(path: string, file: string, builtFrom: Map<string, string>): void {
  const other = builtFrom.get(path);
  if (other) throw new UsageError(`${other} and ${file} would both be ${path}`, 'give each scenario its own `name`');
  builtFrom.set(path, file);
}

function summary({ files, manifest }: Bundle): string {
  const written = files.map(({ path, size }) => `${nearby(path)} (${sized(size)})`);
  const embedded = manifest.files
    .filter(({ type }) => type !== 'folder')
    .map(({ path, size }) => `${path} (${sized(size)})`);
  const later = manifest.readAtRunTime.map(({ path, why }) => `${path}: ${why}`);
  if (manifest.readAtRunTime.some(({ why }) => why.startsWith('it depends'))) {
    later.push('help: to carry a file instead, name it in the top-level `embed`, or give the input `choices`');
  }
  const details = [
    ...section('embedded:', shortened(embedded, LONGEST_LIST)),
    ...section('not embedded, read at run time:', later),
    ...written.slice(1).map((file) => `wrote ${file}`),
  ];
  return [`built ${written[0]}`, ...indented(details)].map((line) => `${visible(line)}\n`).join('');
}

const nearby = (path: string): string => (relative('', path).startsWith('..') ? path : relative('', path));

function sized(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return power === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** power).toFixed(1)} ${' kMG'[power]}B`;
}
