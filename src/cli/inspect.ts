import { examine, type Inspection } from '../bundle/inspect/examine.ts';
import { changesData, inspectionData } from '../bundle/inspect/json.ts';
import { renderChanges, renderInspection } from '../bundle/inspect/report.ts';
import { visible } from '../compiler/emit/visible.ts';
import { UsageError } from '../values/errors.ts';
import { write } from './terminal.ts';
import { FORMAT_FLAG, readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'inspect BUNDLE [NEWER] [OPTIONS]',
  summary: 'Show what a bundle holds, or what changed between two, without running any of its code.',
  flags: [
    FORMAT_FLAG,
    { name: 'signers', value: 'FILE', help: "Check the signature against this allowed signers file of OpenSSH's" },
    { name: 'sbom', help: 'Print the libraries, files and packages that it holds, as CycloneDX JSON' },
    {
      name: 'node',
      value: 'FILE',
      help: "The binary to check an executable's Node against; the running one by default",
    },
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  const [file, newerFile, ...others] = words;
  if (file === undefined || others.length > 0) {
    throw new UsageError('inspect takes one bundle, or two to compare', 'write scc inspect BUNDLE [NEWER]');
  }
  if (flags.sbom && newerFile !== undefined) throw new UsageError('--sbom takes one bundle');
  const options = { signers: flags.signers?.at(-1), node: flags.node?.at(-1) };
  const first = await examine(file, options);
  const newer = newerFile === undefined ? undefined : await examine(newerFile, options);
  const failed = [first, newer].flatMap((each) => each?.problems.map((problem) => `${each.file}: ${problem}`) ?? []);
  if (!flags.sbom) await write('stdout', report(first, newer, flags.format?.at(-1)));
  if (failed.length > 0) throw new UsageError(failed.map(visible).join('\n'), 'do not run it');
  // Only now, since a bill of materials has no place to say that the bundle failed its checks.
  if (flags.sbom) await printBillOfMaterials(first);
  return 0;
}

function report(first: Inspection, newer: Inspection | undefined, format: string | undefined): string {
  if (format === 'json') return jsonText(newer ? changesData(first, newer) : inspectionData(first));
  return newer ? renderChanges(first, newer) : renderInspection(first);
}

async function printBillOfMaterials(inspection: Inspection): Promise<void> {
  const { billOfMaterials } = await import('../bundle/sbom/cyclonedx.ts');
  const warnings: string[] = [];
  const bill = await billOfMaterials(inspection, (message) => warnings.push(`warning: ${visible(message)}\n`));
  await write('stderr', warnings.join(''));
  await write('stdout', jsonText(bill));
}

const jsonText = (data: object): string => `${JSON.stringify(data, null, 2).split('\n').map(visible).join('\n')}\n`;
