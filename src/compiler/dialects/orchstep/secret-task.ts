import { tableAt } from '../../../files/documents/build.ts';
import { textNode } from '../go-template/document.ts';
import { asText } from '../go-template/values/convert.ts';
import { wholeValue } from '../go-template/values/term.ts';
import { MISSING } from '../go-template/values/value.ts';
import { unsupported } from '../kit/faults.ts';
import type { DraftTable } from '../kit/native.ts';
import { fieldsOf, type WorkflowPlace } from './context/place.ts';
import type { EarlierStep, TaskSecret } from './context/task.ts';
import { envOf } from './context/values.ts';
import { translateStep } from './steps/step.ts';
import { stepVariables } from './variables/local.ts';

/** A sequence that does nothing. What it is given is masked from then on. */
export const MASK_SEQUENCE = {
  name: 'secrets.mask',
  draft: { private: true, inputs: { value: { secret: true } }, steps: [] },
};

/**
 * The steps of a task that makes secrets, as a block that shows nothing, and the place from which a `field` reads them.
 * `-l debug` shows each command with its values, so a step may read only the `outputs` of those before it, which are masked.
 */
export function hiddenTask({ task }: TaskSecret, outer: WorkflowPlace): { block: DraftTable; after: WorkflowPlace } {
  const place: WorkflowPlace = { ...outer, records: [], hidesOutput: true };
  const fields = fieldsOf(task, 'a task that makes a secret', TASK_KEYS, place);
  place.variable = stepVariables(tableAt(fields.get('vars')), place);
  place.folder = fields.scalar('dir');
  const env = envOf(tableAt(fields.get('env')), place);
  const records: EarlierStep[] = [];
  const steps = fields.items('steps').flatMap((node, index, all) => {
    const drafts = translateStep(node, place);
    const record = place.records.pop() as EarlierStep;
    records.push(record);
    place.records.push(onlyOutputs(record));
    if (index === all.length - 1) return drafts;
    const use = { at: node.span, guarded: true };
    const masks = record.outputs.map((key) => ({
      sequence: MASK_SEQUENCE.name,
      with: { value: textNode(asText(wholeValue(record.get(key, use) ?? MISSING, use)), node.span) },
    }));
    return [...drafts, ...masks];
  });
  return { block: { env, steps }, after: { ...place, records } };
}

const TASK_KEYS = ['name', 'desc', 'description', 'vars', 'env', 'dir', 'internal', 'steps'] as const;

const onlyOutputs = (record: EarlierStep): EarlierStep => ({
  ...record,
  get: (key, use) =>
    record.outputs.includes(key) || ['status', 'exit_code', 'status_code'].includes(key)
      ? record.get(key, use)
      : unsupported(
          `\`steps.${record.name}.${key}\` in a task that makes a secret`,
          "name the value in that step's `outputs`, so that it is masked",
          use.at,
        ),
});
