import type { SourceEntry } from '../../../files/source.ts';
import { type Member, tarOf } from '../../../files/tar.ts';
import { quoteWord } from '../../../values/render-script.ts';
import { PUT_TREE } from '../../far-side/transfer/put-tree.ts';
import { below } from '../paths.ts';
import { progressOf } from '../progress.ts';
import { runScript, ScriptFailure, type Side } from '../side.ts';
import { differences } from './differences.ts';
import { Plan } from './plan.ts';
import { putFile } from './put-file.ts';
import { survey } from './survey.ts';

/**
 * Makes a folder hold these entries, in one round trip if it does already and in two if not. Their paths are relative
 * to it, and an empty one is the folder itself. True if anything changed.
 */
export async function putTree(side: Side, entries: SourceEntry[], destination: string, retries = 3): Promise<boolean> {
  const paths = entries.map(({ path }) => path);
  const found = await survey(side, destination, paths);
  const needed = await differences(side, destination, entries, found);
  let changed: boolean;
  try {
    changed = await carryOut(side, new Plan(needed, found, side.settings), destination);
  } catch (error) {
    // Hosts that share a file system race to make the same folder, and the loser finds less to do.
    if (!(retries > 0 && error instanceof ScriptFailure && /not empty|File exists/.test(error.stderr))) throw error;
    await putTree(side, entries, destination, retries - 1);
    return true;
  }
  for (const entry of needed.singles) changed = (await putFile(side, entry, below(destination, entry.path))) || changed;
  for (const [link, inside] of needed.linked)
    changed = (await putTree(side, inside, below(destination, link))) || changed;
  return changed;
}

async function carryOut(side: Side, { code, members, stages }: Plan, destination: string): Promise<boolean> {
  if (code === '') return false;
  const [stage] = stages;
  const last = `${stage}/${stage?.split('/').at(-1)}.end`;
  const total = members.reduce((sum, { size }) => sum + size, 0);
  const count = progressOf(side.context, destination, total);
  const archive: Member[] = [...members, { path: last, type: 'file', mode: 0o600, size: 0, async *read() {} }];
  await runScript(side, {
    code: PUT_TREE,
    values: { destination, plan: code, last, stages: [...stages].map(quoteWord).join(' ') },
    task: `write ${destination}`,
    stdin: stage ? tarOf(archive, Math.floor(Date.now() / 1000), count) : undefined,
  });
  return true;
}
