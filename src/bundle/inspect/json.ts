import type { Inspection } from './examine.ts';
import { changeLines } from './report.ts';

const VERSION = 1;

/** The program itself is left out, since it may hold secrets that the plan masks. */
function described({
  file,
  sha256,
  problems,
  isRebuilt,
  isNodeRebuilt,
  signature,
  manifest,
  plan,
}: Inspection): object {
  const checked = { runtime: isRebuilt, node: manifest.target === 'exe' ? isNodeRebuilt : undefined };
  return { ok: problems.length === 0, file, sha256, problems, checked, signature, manifest, plan };
}

export const inspectionData = (inspection: Inspection): object => ({ version: VERSION, ...described(inspection) });

export const changesData = (old: Inspection, newer: Inspection): object => ({
  version: VERSION,
  ok: old.problems.length + newer.problems.length === 0,
  old: described(old),
  newer: described(newer),
  changes: changeLines(old, newer),
});
