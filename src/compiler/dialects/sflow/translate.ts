import { tableAt } from '../../read/build.ts';
import { entriesOf, type Node, type TableEntry } from '../../read/node.ts';
import type { DialectContext, Translate } from '../dialect.ts';
import { reporting, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { isIdentifier } from '../kit/names.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { literal } from '../python/code.ts';
import { hole } from '../python/render.ts';
import { readArtifact } from './artifacts.ts';
import { Backend } from './backends.ts';
import { namedIn } from './entries.ts';
import { stepOf } from './steps.ts';
import { readTask } from './tasks.ts';
import { Variables } from './variables.ts';
import { dataIn, scopeOf, type Workflow } from './workflow.ts';

const KEYS = ['version', 'variables', 'backends', 'operators', 'artifacts', 'workflow'] as const;

const RESERVED_ENV = {
  SFLOW_WORKSPACE_DIR: `\${{ abspath(".") }}`,
  SFLOW_OUTPUT_DIR: `\${{ abspath("sflow_output") }}`,
  SFLOW_WORKFLOW_OUTPUT_DIR: '{sflow_workflow_output_dir}',
  SFLOW_TASK_ASSIGNED_NODE_NAMES: 'localhost',
  SFLOW_TASK_ASSIGNED_NODE_IPS: '127.0.0.1',
};

export const translate: Translate = (document, context) => {
  const { diagnostics } = context;
  const file = new Fields(document, 'an sflow file', KEYS, diagnostics);
  const body = new Fields(
    file.get('workflow') ?? nativeTable({}, document.span),
    '`workflow`',
    ['name', 'description', 'timeout', 'variables', 'tasks'],
    diagnostics,
  );
  const named = (node: Node | undefined, what: string): TableEntry<Node>[] => namedIn(node, what, diagnostics);
  const name = body.scalar('name');
  const tasks = named(body.get('tasks'), 'task');
  const workflow = workflowOf(
    name?.text ?? 'workflow',
    [file, body].flatMap((each) => named(each.get('variables'), 'variable')),
    tasks,
    context,
  );
  const each = <Made>(entries: TableEntry<Node>[], make: (entry: TableEntry<Node>) => Made): [string, Made][] =>
    entries.flatMap(
      (entry) => workflow.reporting(entry.keySpan, (): [string, Made][] => [[entry.key, make(entry)]]) ?? [],
    );

  const local = { key: 'local', keySpan: document.span, node: nativeTable({ type: 'local' }, document.span) };
  const backends = named(file.get('backends'), 'backend');
  workflow.backends = new Map(each(backends.length > 0 ? backends : [local], (entry) => new Backend(entry, workflow)));
  const artifacts = each(named(file.get('artifacts'), 'artifact'), (entry) => readArtifact(entry, workflow));
  workflow.artifacts = new Map(artifacts.map(([key, { path }]) => [key, path]));
  const operators = named(file.get('operators'), 'operator');
  each(operators, checkOperator);
  // Without its backend, all that is said of a task would follow from that.
  if (workflow.backends.size < backends.length) return document;
  const { inputs, env, lateEnv } = workflow.variables.declarations();
  workflow.tasks = new Map(each(tasks, (entry) => readTask(entry, new Set(operators.map(({ key }) => key)), workflow)));
  if (workflow.tasks.size < tasks.length) return document;
  const parallel = [...workflow.tasks.values()].map((task) =>
    workflow.reporting(task.at, () => stepOf(task, workflow)),
  );
  const attempt = (work: () => Draft): Draft => workflow.reporting(document.span, work);
  const writes = artifacts.map(([, { writing }]) => attempt(writing));
  for (const [key, { path }] of artifacts)
    if (isIdentifier(key))
      lateEnv.set(
        key,
        attempt(() => hole(path())),
      );
  const allocated = [...workflow.backends.values()].filter(({ isSlurm, isUsed }) => isSlurm && isUsed);
  const timeout = body.scalar('timeout');
  return nativeTable(
    {
      name,
      description: body.scalar('description'),
      variables: { required: unlessEmpty(inputs), defined: outputFolder(workflow) },
      env: new Map([...env, ...Object.entries(RESERVED_ENV)]),
      providers: unlessEmpty(
        new Map(allocated.map((backend) => [backend.identifier, attempt(() => backend.provider())])),
      ),
      steps: [
        ...allocated.map(({ identifier }) => ({ checkout: identifier })),
        unlessEmpty(workflow.late) && { set: workflow.late },
        ...writes,
        { env: unlessEmpty(lateEnv), timeout: timeout && attempt(() => dataIn(timeout, scopeOf(workflow))), parallel },
      ],
    },
    document.span,
  );
};

function workflowOf(
  name: string,
  declared: TableEntry<Node>[],
  tasks: TableEntry<Node>[],
  { diagnostics, builtin }: DialectContext,
): Workflow {
  const swept = tasks.flatMap(({ node }) => {
    const names = tableAt(node, 'replicas')?.fields.variables;
    return (names?.kind === 'list' ? names.items : [names]).flatMap((each) =>
      each?.kind === 'scalar' ? each.text : [],
    );
  });
  const workflow: Workflow = {
    diagnostics,
    builtin,
    reporting: reporting('sflow', diagnostics),
    name: literal(name),
    variables: new Variables(declared, new Set(swept), () => workflow),
    backends: new Map(),
    artifacts: new Map(),
    tasks: new Map(),
    late: new Map(),
    lateReads: 0,
  };
  return workflow;
}

function outputFolder({ name }: Workflow): DraftTable {
  const folder = `${`${name.constant}`.replace(/[^\w.-]/g, '_')}-{now:YYYYMMDD-HHmmss}-\${{ uuid().slice(0, 6) }}`;
  return { sflow_workflow_output_dir: `${RESERVED_ENV.SFLOW_OUTPUT_DIR}/${folder}` };
}

/** `bash` and `srun` with no settings are what a backend does anyway. */
function checkOperator({ node }: TableEntry<Node>): void {
  const wayRound = "remove the operator, and start the container or program in the task's script";
  const type = tableAt(node)?.fields.type;
  if (type?.kind === 'scalar' && !['bash', 'srun'].includes(type.text))
    unsupported(`\`operators\` entry of type \`${type.text}\``, wayRound, type.span);
  const setting = entriesOf(tableAt(node)).find(({ key }) => key !== 'name' && key !== 'type');
  if (setting) unsupported(`\`operators\` setting \`${setting.key}\``, wayRound, setting.keySpan);
}
