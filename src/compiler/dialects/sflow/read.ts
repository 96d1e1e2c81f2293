import { makeTable, tableAt } from '../../../files/documents/build.ts';
import type { Node, TableEntry, TableNode } from '../../../files/documents/node.ts';
import { missingKey } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import { reporting } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { nativeTable } from '../kit/native.ts';
import { literal } from '../python/values/code.ts';
import { readArtifact } from './artifacts.ts';
import { DeclaredBackend } from './backends.ts';
import { fitsAny } from './compose.ts';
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
  const variables = [file, body].map((each) => namedIn(each.get('variables'), 'variable', diagnostics));
  const tasks = namedIn(body.get('tasks'), 'task', diagnostics);
  if (!body.table.keys.has('tasks')) diagnostics.report(missingKey('`workflow`', 'tasks'), body.table.span);
  const backends = namedIn(file.get('backends'), 'backend', diagnostics);
  const artifacts = namedIn(file.get('artifacts'), 'artifact', diagnostics);
  const operators = namedIn(file.get('operators'), 'operator', diagnostics);
  if (backends.length === 0)
    backends.push({ key: 'local', keySpan: document.span, node: nativeTable({ type: 'local' }, document.span) });

  const workflow = workflowOf(body.scalar('name')?.text ?? 'workflow', variables, tasks, context);
  workflow.backends = readEach(backends, workflow, (entry) => new DeclaredBackend(entry, workflow));
  workflow.artifacts = readEach(artifacts, workflow, (entry) => readArtifact(entry, workflow));
  if (workflow.backends.size < backends.length) return undefined;
  const declarations = workflow.variables.declarations();
  const operatorsByName = new Map(operators.map(({ key, node }) => [key, node]));
  workflow.tasks = readEach(tasks, workflow, (entry) => readTask(entry, operatorsByName, workflow));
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
  declared: TableEntry<Node>[][],
  tasks: TableEntry<Node>[],
  { diagnostics, builtinValue, composition }: DialectContext,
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
    isMissing: (task) => fitsAny(composition?.missable ?? [], task) && !tasks.some(({ key }) => key === task),
    env: new Map(),
    late: new Map(),
    lateReads: 0,
  };
  return workflow;
}
