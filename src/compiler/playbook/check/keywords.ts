import { entriesOf } from '../../../files/documents/node.ts';
import { entryNamed, fixedValue } from '../../../playbook/data.ts';
import { lackOfKeyword, PROMPT_KEYS } from '../../../playbook/keywords.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import { lackingSetting } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import { writtenAs } from '../read/written.ts';
import { faultOfLookup } from './jinja.ts';

/** The keywords, or their fixed values, that scc lacks. */
export function faultsOfKeywords(keywords: PlayEntry[], beside = keywords): PlayFinding[] {
  return keywords.flatMap((entry): PlayFinding[] => {
    const { key, keySpan: at, node } = writtenAs(entry);
    const ofLookup = key.startsWith('with_') && faultOfLookup(key.slice('with_'.length));
    if (ofLookup) return [{ message: ofLookup, at }];
    if (key === 'vars_prompt')
      return (node.kind === 'list' ? node.items : [node])
        .flatMap((prompt) => (prompt.kind === 'table' ? entriesOf(prompt) : []))
        .filter((field) => !PROMPT_KEYS.includes(field.key))
        .map((field) => ({
          message: lackingSetting(`scc's \`vars_prompt\` lacks \`${field.key}\``, `it has ${PROMPT_KEYS.join(', ')}`),
          at: field.keySpan,
        }));
    const isIdle = key === 'poll' && !entryNamed(beside, 'async');
    const lack = !isIdle && lackOfKeyword(key, fixedValue(entry.data));
    return lack ? [{ message: lackingSetting(lack.message, lack.help), at }] : [];
  });
}
