import { makeScalar, tableAt } from '../../../../files/documents/build.ts';
import type { ScalarNode } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { draftOf, valueIn, valueNode } from '../../go-template/document.ts';
import { orElse } from '../../go-template/values/combine.ts';
import { asText } from '../../go-template/values/convert.ts';
import { UNKNOWN } from '../../go-template/values/shape.ts';
import { field, fieldOfTerm, type GoTerm, wholeValue } from '../../go-template/values/term.ts';
import { constant, MISSING, variableOf } from '../../go-template/values/value.ts';
import { list, method } from '../../kit/expr.ts';
import { suggestion } from '../../kit/names.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { conditionAt } from '../../kit/template.ts';
import type { EngineMeaning } from '../context/engine.ts';
import { refuseAt, type WorkflowPlace } from '../context/place.ts';
import { latestField, recordsNamed, stepsNamespace } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import type { EarlierStep, TaskCall, TranslatedTask } from '../context/task.ts';
import { mayBeGiven } from '../variables/local.ts';
import { moduleVariables } from '../variables/modules.ts';
import { type ChoiceCheck, checkCall, nodeNamed } from '../workflow/contract.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { callTarget } from '../workflow/survey.ts';
import { taskNamed } from './task.ts';

const NOTHING: WorkflowStepBody = { draft: { steps: [] } };

/** A call of a module that is not at hand. Its outputs may have any name. */
const UNKNOWN_CALL: WorkflowStepBody = { draft: { local: 'false' }, result: () => MISSING };

export function callBody(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const { translation, task: caller } = place;
  const written = fields.scalar('task');
  if (!written || !caller) return NOTHING;
  const target = callTarget(fields.scalar('module')?.text, written.text, place.workflow.tasks);
  const name = makeScalar(target.task, written.span);
  const alias = fields.scalar('module') ?? (target.module ? makeScalar(target.module, written.span) : undefined);
  const workflow = alias ? moduleNamed(alias, place) : place.workflow;
  if (!workflow) return alias ? UNKNOWN_CALL : NOTHING;
  if (name.text.includes('{{'))
    return (
      refuseAt(place, 'task name that is worked out during the run', 'choose the task with `switch`', name.span) ??
      NOTHING
    );
  const callee = taskNamed(name, workflow, place);
  if (!callee) return NOTHING;
  translation.refusals.noteCall(caller.sequence, callee.sequence);
  const given = tableAt(fields.get('with'));
  const checks = alias ? checkCall(workflow, name, given, translation) : [];
  const importer = { ...place, variable: moduleVariables(place) };
  const asserts = checks.map((check) => choiceAssertion(check, nodeNamed(given, check.name) ? place : importer));

  const call: TaskCall = {
    caller,
    callee,
    sequence: makeScalar(callee.sequence, name.span),
    capture: { name: undefined },
    with: argumentsOf(step, callee, !alias),
  };
  translation.calls.push(call);
  const draft: DraftTable = { sequence: call.sequence, with: call.with, capture: call.capture };
  const variable = translation.freeName(`${step.name}_outputs`);
  return {
    draft: asserts.length > 0 ? { steps: [...asserts, draft] } : draft,
    inner(run) {
      const records = calleeRecords(call, variable, run);
      // The arms of an `if` have no name.
      const isBranch = fields.get('if') || !fields.get('name');
      return alias || workflow.imported || isBranch
        ? records
        : records.flatMap((record) => seenByCaller(record, callee, translation.engine));
    },
  };
}

/** The engine hands on the outputs of a task's steps only if that task is a module's, or is chosen by an `if`. */
function seenByCaller(record: EarlierStep, callee: TranslatedTask, engine: EngineMeaning): EarlierStep[] {
  if (record.name === callee.ownOutputs) return [record];
  if (engine.isAsked) return [];
  const get: EarlierStep['get'] = (key, use) => {
    const found = record.get(key, use);
    if (found) engine.warnThatEngine("does not give a caller the outputs of a task's steps", use.at);
    return found;
  };
  return [{ ...record, get }];
}

function choiceAssertion({ value, name, choices }: ChoiceCheck, place: WorkflowPlace): DraftTable {
  const isListed = method(list(choices), 'includes', asText(valueIn(value, scopeOf(place))));
  return {
    assert: { that: conditionAt(value.span, isListed), message: `${name} must be one of ${choices.join(', ')}` },
  };
}

function moduleNamed(alias: ScalarNode, place: WorkflowPlace): OrchstepWorkflow | undefined {
  const { modules } = place.workflow;
  const module = modules.get(alias.text);
  if (!module)
    return place.translation.error(
      `there is no module \`${alias.text}\``,
      suggestion(alias.text, modules.keys(), 'import it under `modules`'),
      alias.span,
    );
  if ('tasks' in module) return module;
  const { fault, at } = module;
  // When one entry point is about to run, a module that only others call must not hold it up.
  if (fault && place.translation.context.entry)
    return refuseAt(place, `module \`${alias.text}\`, which is not at hand,`, `${fault.message}; ${fault.help}`, at);
  if (fault) place.translation.context.diagnostics.report(fault, at);
  return undefined;
}

function argumentsOf({ fields, place }: WorkflowStep, callee: TranslatedTask, isOwn: boolean): Map<string, Draft> {
  const values = new Map<string, Draft>();
  for (const { key, node } of fields.entries('with')) {
    const parameter = callee.parameters.get(canonicalName(key));
    if (!parameter) continue;
    const value = valueIn(node, scopeOf(place));
    values.set(
      parameter.name,
      draftOf(parameter.isRequired && value.maybe ? orElse(value, constant('')) : value, node.span),
    );
  }
  for (const [input, path] of isOwn ? callee.fromCallersSteps : []) {
    const use = { at: fields.table.span, guarded: true };
    const value = wholeValue(
      path.reduce<GoTerm>((term, key) => fieldOfTerm(term, key, use), stepsNamespace(place)),
      use,
    );
    if (value.constant !== null) values.set(input, draftOf(value, use.at));
    else
      place.translation.warn(
        `the task \`${callee.name}\` reads \`steps.${path.join('.')}\`, which is empty in this call`,
        'pass the value in `with`',
        use.at,
      );
  }
  if (!isOwn || !place.workflow.imported) return values;
  for (const [key, parameter] of callee.parameters) {
    if (values.has(parameter.name) || !mayBeGiven(key, place.workflow)) continue;
    place.task?.parameters.set(key, parameter);
    values.set(parameter.name, valueNode(variableOf(parameter.name, UNKNOWN), fields.table.span));
  }
  return values;
}

/** The steps of a called task, as its caller reads them. Each field that is read is added to what the task returns. */
function calleeRecords({ callee, capture }: TaskCall, variable: string, run: StepRunReader): EarlierStep[] {
  return [...new Set(callee.records.map(({ name }) => name))].map((name): EarlierStep => {
    const records = recordsNamed(callee.records, name);
    return {
      name,
      isInCalledTask: false,
      outputs: records.flatMap(({ outputs }) => outputs),
      get(key, use) {
        const term = latestField(records, key, use);
        if (!term) return undefined;
        const [value, returned] = [wholeValue(term, use), `${name}_${key}`];
        callee.returns.set(returned, value);
        capture.name = variable;
        return field(run.variable(variable, { kind: 'table', fields: new Map([[returned, value]]) }), returned);
      },
    };
  });
}
