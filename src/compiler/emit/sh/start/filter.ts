import type { Entry } from '../../../../program/index.ts';
import { labelsOf, leftOutBy } from '../../../../program/left-out.ts';
import { canonicalName } from '../../../../program/name.ts';
import { allSteps, topSteps } from '../../../../program/walk.ts';
import type { Code } from '../code.ts';
import { quote } from '../words.ts';

/** For each name or tag, the steps that `--only` keeps and those that `--skip` leaves out. Several add up. */
export function emitLabels(entry: Entry, code: Code): void {
  const steps = [...allSteps(topSteps(entry))];
  const labels = [...new Set(steps.flatMap(labelsOf))];
  const rows = (): void => {
    for (const label of new Set(labels.map(canonicalName))) {
      const leftOut = leftOutBy(entry, [label], []);
      const kept = steps.map(({ id }) => id).filter((id) => !leftOut.has(id));
      const skipped = [...leftOutBy(entry, [], [label]).keys()];
      code.line(`${quote(label)}) labelled ${quote(kept.join(' '))} ${quote(skipped.join(' '))} ;;`);
    }
    code.line(['*) no_such_label', ...labels.map(quote), ';;'].join(' '));
  };
  code.block('case $2 in', rows, 'esac');
}

export function emitRequirements(entry: Entry, code: Code): void {
  const steps = [...allSteps(topSteps(entry))];
  const labels = new Map(steps.map(({ id, label }) => [id, label]));
  for (const { id, label, requires = [] } of steps)
    for (const { name, from } of requires)
      for (const giver of from)
        code.line(`requires ${id} ${giver} ${quote(`"${label}" needs ${name} from "${labels.get(giver)}"`)}`);
}
