import { tableAt } from '../../../../files/documents/build.ts';
import { draftOf, valueNode } from '../../go-template/document.ts';
import { tableOf } from '../../go-template/values/combine.ts';
import { asList, lengthOf } from '../../go-template/values/convert.ts';
import { field, type ValueUse, wholeValue } from '../../go-template/values/term.ts';
import { binary, conditional } from '../../go-template/values/trees.ts';
import { type GoValue, typed, variableOf, withShape } from '../../go-template/values/value.ts';
import { arrow, list, member, method, parameter, path, type TreeOperand, table } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { type WorkflowPlace, withNames } from '../context/place.ts';
import { recordOf, runReader, type WorkflowStep, type WorkflowStepBody } from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { stepVariables } from '../variables/local.ts';
import { mappedVariables } from '../variables/scripted.ts';
import { loopNames } from './loop-items.ts';
import { hasStatus, outputValues, resultNamespace, stepField } from './outputs.ts';

interface TranslatedLoop {
  as?: string;
  item: GoValue;
  outer: WorkflowPlace;
  inside: EarlierStep[];
}

/** One run of a loop's step, and its position. */
const [RUN, INDEX] = [parameter('_run'), parameter('_index')];

const FAILURE = table([
  ['index', INDEX],
  ['item', member(RUN, 'item')],
  ['error', binary('exit status ', '+', member(RUN, 'exit_code'))],
]);

/** A value for each run that ended with this status. */
const ofRuns = (runs: GoValue, status: string, each: TreeOperand): GoValue =>
  typed.list(
    method(runs, 'flatMap', arrow(['_run', '_index'], conditional(hasStatus(RUN, status), list([each]), list([])))),
  );

/** The record of a loop, and the step after it that lists the outputs of its iterations, if anything reads them. */
export function loopRecord(
  step: WorkflowStep,
  body: WorkflowStepBody,
  { as, item, outer, inside }: TranslatedLoop,
): { record: EarlierStep; collectingStep: DraftTable } {
  const set = new Map<string, Draft>();
  const name = outer.translation.freeName(`${step.name}_results`);
  const results = typed.list(member(recordOf(step), 'results'));
  const run = runReader(RUN, () => true, true);
  const inner = body.inner?.(run) ?? inside.map(outOfReach);
  const block = body.inner ? undefined : (body.draft.steps as DraftTable[] | undefined);
  const before = [...outer.records];
  const declared = step.fields.entries('outputs').map(({ key }) => key);
  const outputs = declared.length > 0 ? declared : [...new Set(inner.flatMap((record) => record.outputs))];
  let each: GoValue | undefined;

  const ofOneRun = (use: ValueUse): GoValue => {
    const names = loopNames(as, withShape(item, member(RUN, 'item')), typed.number(INDEX), lengthOf(results), outer);
    const place: WorkflowPlace = { ...withNames(outer, names), records: [...before, ...inner] };
    place.variable = stepVariables(tableAt(step.fields.get('vars')), place);
    place.variable = mappedVariables(step.fields.scalar('map_in'), place);
    const result = resultNamespace(body, run, step, inner);
    if (declared.length > 0) return tableOf(outputValues(step, result, place));
    const keys = 'local' in body.draft ? ['output', 'exit_code'] : outputs;
    return body.value?.(run) ?? tableOf(new Map(keys.map((key) => [key, wholeValue(result.get(key, use), use)])));
  };
  // The steps of a block cannot be read afterwards, so its last step keeps the outputs.
  const ofOneBlock = (steps: DraftTable[], use: ValueUse): GoValue => {
    const result = resultNamespace(body, runReader(recordOf(step)), step, inside);
    const values =
      declared.length > 0
        ? outputValues(step, result, { ...step.place, records: [...before, ...inside] })
        : new Map(outputs.map((key) => [key, wholeValue(result.get(key, use), use)]));
    const kept = outer.translation.freeName(`${step.name}_outputs`);
    steps.push({ set: new Map([[kept, draftOf(tableOf(values), step.at)]]) });
    return withShape(tableOf(values), path(RUN, 'outputs', kept));
  };
  const whole = (use: ValueUse): GoValue => {
    each ??= block ? ofOneBlock(block, use) : ofOneRun(use);
    set.set(name, valueNode(ofRuns(results, 'ok', each), step.at));
    return variableOf(name, { kind: 'list', item: each, maybe: record.isUncertain });
  };
  const get: EarlierStep['get'] = (key, use) => {
    const own = runReader(recordOf(step), () => record.isUncertain);
    if (outputs.includes(key) || (key === 'output' && declared.length === 0))
      return field(withShape({ ...(whole(use).item ?? item), maybe: true }, method(asList(whole(use)), 'at', -1)), key);
    if (key === 'results' || key === 'iterations') return whole(use);
    if (/^\d+$/.test(key)) return field(whole(use), key);
    if (key === 'length' || key === 'count') return lengthOf(whole(use));
    if (key !== 'errors') return stepField(key, own, step);
    return ofRuns(asList({ ...results, maybe: record.isUncertain }), 'failed', FAILURE);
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
