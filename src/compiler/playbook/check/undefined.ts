// Reads of variables that will have no value, unless an inventory or the command line brings one.
import { lackingFact } from '../../../playbook/facts/names.ts';
import { isMagicVariable } from '../../../playbook/variables/magic.ts';
import { lackingPlayFact, undefinedPlayVariable } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import type { JinjaScan } from './jinja.ts';

/** One for each name, at its first read. A name that any template tests or gives a fallback is meant to be optional. */
export function undefinedVariables(reads: JinjaScan['reads'], defined: string[]): PlayFinding[] {
  const settled = new Set([...defined, ...reads.filter(({ isGuarded }) => isGuarded).map(({ name }) => name)]);
  return reads.flatMap(({ name, mayBeOwn, at }) => {
    if (settled.has(name) || mayBeOwn || isMagicVariable(name) || name.startsWith('ansible_')) return [];
    settled.add(name);
    return [{ message: undefinedPlayVariable(name, defined), at }];
  });
}

/** Even behind `default` or `is defined`, since that would then decide otherwise than in Ansible. */
export function lackingFacts(reads: JinjaScan['reads'], defined: string[]): PlayFinding[] {
  return reads.flatMap(({ name, path, at }) => {
    const fact = name === 'ansible_facts' ? path[0] : /^ansible_(.*)/.exec(name)?.[1];
    return fact !== undefined && lackingFact(fact) && !defined.includes(name)
      ? [{ message: lackingPlayFact(fact), at }]
      : [];
  });
}
