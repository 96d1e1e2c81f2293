// A playbook gets its inventory only when it is run, so its hosts are those of the inventory that it is likely to get.
import { resolve } from 'node:path';
import { withEditedFiles } from '../../../files/documents/editor.ts';
import { readInventory } from '../../../inventory/index.ts';
import type { Span } from '../../../program/index.ts';
import { EVERY_HOST, LETTERS, type Meaning, type Vocabulary } from '../common/meaning.ts';
import type { PlayAnswer } from './inquiry.ts';

const USUAL_INVENTORY = /^(?:hosts|inventory)(?:\.(?:ini|ya?ml))?$/;

export async function hostNames({ survey, inventories, reads }: PlayAnswer, takesGroups: boolean): Promise<Vocabulary> {
  const { root: folder, cwd } = survey.folders;
  const beside = survey.folders.namesIn('.').filter((name) => USUAL_INVENTORY.test(name));
  const paths = (inventories.length > 0 ? inventories : beside).map((text) => ({ text }));
  const { hosts, groups } = await withEditedFiles(reads, () => readInventory({ paths, folder, cwd }));
  const listed = (places: Map<string, Span>, type: string): Meaning[] =>
    [...places].map(([name, at]) => ({
      name,
      kind: 'host',
      type,
      places: [{ ...at, file: resolve(folder, at.file) }],
    }));
  const meanings: Meaning[] = [
    ...listed(hosts.keys, 'host'),
    ...(takesGroups ? [EVERY_HOST, ...listed(groups, 'group')] : []),
    { name: 'localhost', kind: 'host', about: 'The machine that runs the playbook.' },
  ];
  return { letter: LETTERS.dotted, meanings, fold: (name) => name };
}
