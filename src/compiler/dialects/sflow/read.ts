import { makeTable, tableAt } from '../../../files/documents/build.ts';
import type { TableNode } from '../../../files/documents/node.ts';
import { entriesOf, type Node, type TableEntry } from '../../../files/documents/node.ts';
import type { DialectContext } from '../dialect.ts';
import { reporting, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { nativeTable } from '../kit/native.ts';
import { literal } from '../python/values/code.ts';
import { readArtifact } from './artifacts.ts';
import { DeclaredBackend } from './backends.ts';
import { namedIn } from './entries.ts';
import { readTask } from './tasks.ts';
import { DeclaredVariables } from './variables.ts';
import type { SflowWorkflow } from './workflow.ts';

const KEYS = ['version', 'variables', 'backends', 'operators', 'artifacts', 'workflow'] as const;
const WORKFLOW_KEYS = ['name', 'description', 'timeout', 'variables', 'tasks'] as const;

interface Read {
  workflow: SflowWorkflow;
  body: Fields<(typeof WORKFLOW_KEYS)[number]>;
  declarations: ReturnType<DeclaredVariables['declarations']>;
}

/** Nothing if a backend or a task has a fault, since all that could be said of the rest would follow from that. */
export function readWorkflow(document: TableNode, context: DialectContext): Read | undefined {
  const { diagnostics } = context;
  const file = new Fields(document, 'an sflow file', KEYS, diagnostics);
  const body = new Fields(file.get('workflow') ?? makeTable(document.span), '`workflow`', WORKFLOW_KEYS, diagnostics);
  const variables = [file, body].flatMap((each) => namedIn(each.get('variables'), 'variable', diagnostics));
  const tasks = namedIn(body.get('tasks'), 'task', diagnostics);
  const backends = namedIn(file.get('backends'), 'backend', diagnostics);
  const artifacts = namedIn(file.get('artifacts'), 'artifact', diagnostics);
  const operators = namedIn(file.get('operators'), 'operator', diagnostics);
  if (backends.length === 0)
    backends.push({ key: 'local', keySpan: document.span, node: nativeTable({ type: 'local' }, document.span) });

  const workflow = workflowOf(body.scalar('name')?.text ?? 'workflow', variables, tasks, context);
  workflow.backends = readEach(backends, workflow, (entry) => new DeclaredBackend(entry, workflow));
  workflow.artifacts = readEach(artifacts, workflow, (entry) => readArtifact(entry, workflow));
  readEach(operators, workflow, checkOperator);
  if (workflow.backends.size < backends.length) return undefined;
  const declarations = workflow.variables.declarations();
  const operatorNames = new Set(operators.map(({ key }) => key));
  workflow.tasks = readEach(tasks, workflow, (entry) => readTask(entry, operatorNames, workflow));
  return workflow.tasks.size < tasks.length ? undefined : { workflow, body, declarations };
}

/** By name, without those whose fault is reported. */
function readEach<Made>(
  entries: TableEntry<Node>[],
  workflow: SflowWorkflow,
  read: (entry: TableEntry<Node>) => Made,
): Map<string, Made> {
  const made = new Map<string, Made>();
  for (const entry of entries) workflow.reporting(entry.keySpan, () => made.set(entry.key, read(entry)));
  return made;
}

function workflowOf(
  name: string,
  declared: TableEntry<Node>[],
  tasks: TableEntry<Node>[],
  { diagnostics, builtinValue }: DialectContext,
): SflowWorkflow {
  const swept = tasks.flatMap(({ node }) => {
    const names = tableAt(node, 'replicas')?.fields.variables;
    return (names?.kind === 'list' ? names.items : [names]).flatMap((each) =>
      each?.kind === 'scalar' ? each.text : [],
    );
  });
  const workflow: SflowWorkflow = {
    diagnostics,
    builtinValue,
    reporting: reporting('sflow', diagnostics),
    name: literal(name),
    variables: new DeclaredVariables(declared, new Set(swept), () => workflow),
    backends: new Map(),
    artifacts: new Map(),
    tasks: new Map(),
    late: new Map(),
    lateReads: 0,
  };
  return workflow;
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
