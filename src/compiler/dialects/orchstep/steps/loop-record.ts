import { tableAt } from '../../../read/build.ts';
import { draftOf, expression } from '../../go-template/document.ts';
import { type Code, js, tableOf, variableOf, writerFor } from '../../go-template/values/code.ts';
import { codeOf, field, type Use } from '../../go-template/values/term.ts';
import { unsupported } from '../../kit/faults.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { type WorkflowPlace, withNames } from '../context/place.ts';
import { recordOf, runReader, type WorkflowStep, type WorkflowStepBody } from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { stepVariables } from '../variables/local.ts';
import { loopNames } from './loop-items.ts';
import { outputValues, resultNamespace, stepField } from './outputs.ts';

interface TranslatedLoop {
  as?: string;
  item: Code;
  outer: WorkflowPlace;
  inside: EarlierStep[];
}

/** The record of a loop, and the step after it that lists the outputs of its iterations, if anything reads them. */
export function loopRecord(
  step: WorkflowStep,
  body: WorkflowStepBody,
  { as, item, outer, inside }: TranslatedLoop,
): { record: EarlierStep; collectingStep: DraftTable } {
  const set = new Map<string, Draft>();
  const name = outer.translation.freeName(`${step.name}_results`);
  const results = js.list`${recordOf(step)}.results`;
  const source = runReader('_run', () => true, true);
  const inner = body.inner?.(source) ?? inside.map(outOfReach);
  const block = body.inner ? undefined : (body.draft.steps as DraftTable[] | undefined);
  const before = [...outer.records];
  const declared = step.fields.entries('outputs').map(({ key }) => key);
  const outputs = declared.length > 0 ? declared : [...new Set(inner.flatMap((record) => record.outputs))];
  let each: Code | undefined;

  const ofOneRun = (use: Use): Code => {
    const names = loopNames(as, writerFor(item)`_run.item`, js.number`_index`, js.number`${results}.length`, outer);
    const place: WorkflowPlace = { ...withNames(outer, names), records: [...before, ...inner] };
    place.variable = stepVariables(tableAt(step.fields.get('vars')), place);
    const result = resultNamespace(body, source, step, inner);
    if (declared.length > 0) return tableOf(outputValues(step, result, place));
    const keys = 'local' in body.draft ? ['output', 'exit_code'] : outputs;
    return body.value?.(source) ?? tableOf(new Map(keys.map((key) => [key, codeOf(result.get(key, use), use)])));
  };
  // The steps of a block cannot be read afterwards, so its last step keeps the outputs.
  const ofOneBlock = (steps: DraftTable[], use: Use): Code => {
    const result = resultNamespace(body, runReader(recordOf(step)), step, inside);
    const values =
      declared.length > 0
        ? outputValues(step, result, { ...step.place, records: [...before, ...inside] })
        : new Map(outputs.map((key) => [key, codeOf(result.get(key, use), use)]));
    const kept = outer.translation.freeName(`${step.name}_outputs`);
    steps.push({ set: new Map([[kept, draftOf(tableOf(values), step.at)]]) });
    return writerFor(tableOf(values))`_run.outputs.${kept}`;
  };
  const whole = (use: Use): Code => {
    each ??= block ? ofOneBlock(block, use) : ofOneRun(use);
    set.set(name, expression(js.list`${results}.flatMap((_run, _index) => _run.status === "ok" ? [${each}] : [])`));
    return variableOf(name, { kind: 'list', item: each, maybe: record.isUncertain });
  };
  const get: EarlierStep['get'] = (key, use) => {
    const own = runReader(recordOf(step), () => record.isUncertain);
    const list = (): Code => (record.isUncertain ? js.list`${whole(use)} ?? []` : whole(use));
    const runs = record.isUncertain ? js.list`${results} ?? []` : results;
    if (outputs.includes(key) || (key === 'output' && declared.length === 0))
      return field(writerFor({ ...(whole(use).item ?? item), maybe: true })`${list()}.at(-1)`, key);
    if (key === 'results' || key === 'iterations') return whole(use);
    if (/^\d+$/.test(key)) return field(whole(use), key);
    if (key === 'length' || key === 'count') return js.number`${list()}.length`;
    if (key !== 'errors') return stepField(key, own, step);
    return js.list`${runs}.flatMap((_run, _index) => _run.status === "failed" ? [{ index: _index, item: _run.item, error: "exit status " + _run.exit_code }] : [])`;
  };
  const record: EarlierStep = { name: step.name, outputs, whole, get };
  return { record, collectingStep: { set } };
}

/** A step inside a loop, as the steps after the loop see it. */
export const outOfReach = ({ name, outputs, isInCalledTask }: EarlierStep): EarlierStep => ({
  name,
  outputs,
  isInCalledTask,
  get: (_, use) =>
    unsupported(
      `reading of \`${name}\` after the loop that it is in`,
      'name the value in the `outputs` of the loop, and read it there',
      use.at,
    ),
});
