import { structuredPatch } from 'diff';
import { visible } from '../../compiler/emit/visible.ts';
import { packageVersion } from '../../compiler/package.ts';
import { licenceLines, overview, section } from '../header.ts';
import type { Inspection } from './examine.ts';
import { findLookalikes } from './lookalikes.ts';
import { planLines } from './plan.ts';

const page = (lines: string[]): string => lines.map((line) => `${visible(line)}\n`).join('');

export function renderInspection(inspection: Inspection): string {
  const { manifest, plan } = inspection;

  return page([
    ...overview(manifest),
    ...section('Licences:', licenceLines(manifest)),
    '',
    ...plan,
    '',
    ...integrity(inspection),
  ]);
}

export function renderChanges(old: Inspection, newer: Inspection): string {
  const changes = changeLines(old, newer);
  const same =
    old.sha256 === newer.sha256 ? 'The two are the same file.' : 'No change to hosts, inputs, files or steps.';
  return page([...(changes.length > 0 ? changes : [same]), '', ...integrity(old), ...integrity(newer)]);
}

/** A unified diff of what the two bundles hold, or no line if that is the same. */
export function changeLines(old: Inspection, newer: Inspection): string[] {
  const lookalikesIn = findLookalikes([old.program, newer.program]);
  const secrets = new Map<string, number>();
  // Without step numbers and source lines, which an insertion would shift.
  const text = ({ manifest, program }: Inspection): string =>
    page([...overview(manifest), ...planLines(program, false, secrets), ...lookalikesIn(program)]);
  const { hunks } = structuredPatch(old.file, newer.file, text(old), text(newer), undefined, undefined, { context: 4 });
  if (hunks.length === 0) return [];
  return [`--- ${old.file}`, `+++ ${newer.file}`, ...hunks.flatMap(({ lines }) => ['@@', ...lines])];
}

function integrity(inspection: Inspection): string[] {
  const { file, sha256, problems, signature } = inspection;
  const verdict =
    problems.length > 0
      ? problems.map((problem) => `FAILED: ${problem}`)
      : ['ok: it is intact, and its program and files match its manifest', ...codeVerdict(inspection)];
  const signed = signature ? [`it is signed by ${signature.signer}, with the key ${signature.key}`] : [];
  return section(`Integrity of ${file}:`, [`sha256 ${sha256}`, ...verdict, ...signed]);
}

function codeVerdict({ isRebuilt, isNodeRebuilt, manifest: { compiler, target } }: Inspection): string[] {
  if (isRebuilt && target === 'exe' && !isNodeRebuilt)
    return [
      `its runtime is that of scc ${compiler}`,
      'its Node was NOT checked, and could run other code: give --node the binary that it was built from',
    ];
  if (isRebuilt) return [`its runtime is that of scc ${compiler}, and it holds no other code`];
  const lines = [`its runtime was NOT checked: that needs scc ${compiler}, and this is ${packageVersion()}`];
  // A shell bundle runs functions that were written from its program, and only carries the program for show.
  if (target === 'sh')
    lines.push(
      `its steps were NOT checked: those shown are only what the file claims, and scc ${compiler} can check them`,
    );
  return lines;
}
