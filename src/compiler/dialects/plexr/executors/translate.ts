import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';
import { differs, malformed, missingKey } from '../../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import type { Translate } from '../../dialect.ts';
import { lenientFields } from '../../kit/lenient-fields.ts';
import { suggestion } from '../../kit/names.ts';
import { type DraftTable, nativeTable } from '../../kit/native.ts';
import { type ExecutorStep, readStep } from './read-step.ts';
import { shellExecutor } from './shell.ts';
import { sqlExecutor } from './sql.ts';
import { StateFile } from './state.ts';

/** The program reads neither `platform` nor `platforms`, though its own examples and manual have them. */
const PLAN_KEYS = [
  'name',
  'version',
  'description',
  'work_directory',
  'platform',
  'platforms',
  'executors',
  'steps',
] as const;

type PlanExecutor = (step: ExecutorStep) => DraftTable[];

/** A plan as Plexr's program reads it: each step hands its files to an executor. */
export const translateExecutorPlan: Translate = (document, context) => {
  const { diagnostics } = context;
  const plan = lenientFields(document, 'a Plexr plan', PLAN_KEYS, diagnostics);
  const [name, version] = [plan.required('name'), plan.required('version')];
  if (!plan.get('steps')) diagnostics.report(missingKey('a Plexr plan', 'steps'), document.span);
  const steps = plan.items('steps').flatMap((node) => readStep(node, diagnostics) ?? []);
  const state = new StateFile(name?.text ?? '', version?.text ?? '', context);
  const inputs = new Map([state.input]);

  const executors = new Map<string, PlanExecutor | undefined>();
  for (const { key, node } of plan.entries('executors')) {
    const type = typeOf(node, diagnostics);
    const isUsed = steps.some(({ executor }) => executor.text === key);
    if (!type || !isUsed) executors.set(key, undefined);
    else if (type.text === 'shell') executors.set(key, shellExecutor(plan.scalar('work_directory'), context));
    else if (type.text === 'sql') executors.set(key, sqlExecutor(key, node, inputs, context));
    else {
      executors.set(key, undefined);
      diagnostics.report(malformed(`there is no executor type \`${type.text}\``, 'there are shell and sql'), type.span);
    }
  }

  const ids = steps.map(({ id }) => id.text);
  const translated = inRunOrder(steps, diagnostics).map((step) => {
    const { text, span } = step.executor;
    if (!executors.has(text)) {
      const help = suggestion(text, executors.keys(), 'declare it under `executors`');
      diagnostics.report(malformed(`there is no executor \`${text}\``, help), span);
    }
    const work = unlessSkipped(step, executors.get(text)?.(step) ?? [], ids, state, diagnostics);
    const draft = { name: step.id, description: step.description, ...state.once(step.id.text, work) };
    return nativeTable(draft, step.span);
  });
  const draft = {
    name,
    description: plan.scalar('description'),
    variables: { required: inputs },
    sequences: state.sequences,
    steps: [...state.opening, ...translated],
  };
  return nativeTable(draft, document.span);
};

function typeOf(executor: Node, diagnostics: Diagnostics): ScalarNode | undefined {
  const type = executor.kind === 'table' ? executor.fields.type : undefined;
  if (type?.kind === 'scalar') return type;
  diagnostics.report(missingKey('an executor', 'type'), executor.span);
  return undefined;
}

/** File order, except that a step comes after those that it depends on. */
function inRunOrder(steps: ExecutorStep[], diagnostics: Diagnostics): ExecutorStep[] {
  const byId = new Map<string, ExecutorStep>();
  for (const step of steps) {
    const { text, span } = step.id;
    if (byId.has(text)) diagnostics.report(malformed(`two steps have the id \`${text}\``, 'rename one'), span);
    else byId.set(text, step);
  }
  const find = ({ text, span }: ScalarNode): ExecutorStep | [] => {
    if (!byId.has(text))
      diagnostics.report(
        malformed(`there is no step \`${text}\``, suggestion(text, byId.keys(), "give a step's id")),
        span,
      );
    return byId.get(text) ?? [];
  };
  return inDependencyOrder(
    steps,
    (step) => step.dependsOn.flatMap(find),
    (members) => {
      const circle = [...members, members[0]].map(({ id }) => id.text).join(' -> ');
      const fault = malformed(`these steps depend on each other: ${circle}`, 'remove one of the dependencies');
      diagnostics.report(fault, members[0].span);
    },
  );
}

/** Any `skip_if` but true and false is taken for an id, which another plan of the folder may have recorded. */
function unlessSkipped(
  { skipIf }: ExecutorStep,
  work: DraftTable[],
  ids: string[],
  state: StateFile,
  diagnostics: Diagnostics,
): DraftTable[] {
  if (!skipIf || skipIf.text === 'false' || work.length === 0) return work;
  if (skipIf.text === 'true') return [];
  if (!ids.includes(skipIf.text)) {
    const help = suggestion(skipIf.text, ids, 'Plexr runs no command or query here: put the test into the file');
    diagnostics.report(
      differs('`skip_if` names no step of this plan, so it does not skip this one', help),
      skipIf.span,
    );
  }
  return [{ when: state.isUnfinished(skipIf.text), steps: work }];
}
