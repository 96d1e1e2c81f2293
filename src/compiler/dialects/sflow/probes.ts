import type { Node } from '../../../files/documents/node.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { literalText } from '../kit/template.ts';
import { expression } from '../python/render.ts';
import { call, field, literal, type PythonValue } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import { logOf } from './folders.ts';
import { ofNodes, type Replica } from './shares.ts';
import { countIn, quantity, textIn } from './templates.ts';
import type { SflowWorkflow } from './workflow.ts';

const CHECKS = ['tcp_port', 'http_get', 'http_post', 'log_watch'] as const;
const KEYS = [...CHECKS, 'delay', 'timeout', 'interval', 'success_threshold', 'failure_threshold'] as const;

/** A task's probes, as the options of its step. */
export function probesOf(replica: Replica, workflow: SflowWorkflow): DraftTable {
  const { readiness, failure } = replica.task.probes;
  const ready = readiness && { ...probeOf(readiness, 'success_threshold', replica, workflow), or_done: true };
  return {
    ready: readiness && nativeTable({ ...ready }, readiness.span),
    broken: failure && nativeTable(probeOf(failure, 'failure_threshold', replica, workflow), failure.span),
  };
}

function probeOf(
  node: Node,
  threshold: 'success_threshold' | 'failure_threshold',
  replica: Replica,
  workflow: SflowWorkflow,
): DraftTable {
  const fields = new Fields(node, 'a probe', KEYS, workflow.diagnostics);
  const [kind, ...others] = CHECKS.filter((key) => fields.get(key));
  const check = kind && fields.get(kind);
  if (!check || others.length > 0)
    mistake(`a probe has exactly one of ${CHECKS.join(', ')}`, 'give it one, and only one', node.span);
  const count = (key: (typeof KEYS)[number], otherwise: number): PythonValue =>
    countIn(fields.get(key), workflow) ?? literal(otherwise);
  const timing = {
    delay: quantity(countIn(fields.get('delay'), workflow)),
    interval: atLeastOne(count('interval', 5)),
    times: quantity(count(threshold, threshold === 'success_threshold' ? 1 : 3)),
  };
  if (kind === 'log_watch') return { ...logCheck(check, workflow), ...timing };
  const address = kind === 'tcp_port' ? portCheck(check, replica, workflow) : httpCheck(check, kind, workflow);
  // sflow's `timeout` is for one look. The wait as a whole has no limit.
  return { ...address, ...timing, answer_within: atLeastOne(count('timeout', 60)) };
}

/** sflow looks at its tasks once a second. */
const atLeastOne = (seconds: PythonValue): Draft =>
  typeof seconds.constant === 'number' ? Math.max(1, seconds.constant) : expression(call('Math.max', INT, 1, seconds));

function portCheck(node: Node, replica: Replica, workflow: SflowWorkflow): DraftTable {
  const fields = new Fields(node, '`tcp_port`', ['port', 'host', 'on_node'], workflow.diagnostics);
  const [host, onNode] = [fields.scalar('host'), fields.scalar('on_node')];
  if (onNode && !['first', 'each'].includes(onNode.text))
    mistake(`\`on_node\` cannot be \`${onNode.text}\``, 'write first or each', onNode.span);
  const port = quantity(countIn(fields.required('port'), workflow));
  const isEach = onNode?.text === 'each';
  if (host && !isEach) return { port, host: textIn(host, workflow) };
  if (!replica.task.backend.isSlurm) return { port, host: '127.0.0.1' };
  const addresses = ofNodes(replica, 'ip_address');
  return { port, host: expression(isEach ? addresses : field(addresses, 0)) };
}

function httpCheck(node: Node, kind: 'http_get' | 'http_post', workflow: SflowWorkflow): DraftTable {
  const fields = new Fields(node, `\`${kind}\``, ['url', 'headers', 'body'], workflow.diagnostics);
  const [url, body] = [fields.required('url'), fields.scalar('body')];
  const headers = new Map<string, Draft>(
    fields.scalarEntries('headers').map(({ key, node }) => [key, literalText(node)]),
  );
  const isPost = kind === 'http_post';
  if (isPost && ![...headers.keys()].some((name) => name.toLowerCase() === 'content-type'))
    headers.set('Content-Type', 'text/plain; charset=utf-8');
  return {
    url: url && textIn(url, workflow),
    headers: unlessEmpty(headers),
    body: isPost ? (body ? textIn(body, workflow) : '') : undefined,
  };
}

function logCheck(node: Node, workflow: SflowWorkflow): DraftTable {
  const keys = ['regex_pattern', 'match_pattern', 'logger', 'match_count'] as const;
  const fields = new Fields(node, '`log_watch`', keys, workflow.diagnostics);
  const [wanted, other] = (['regex_pattern', 'match_pattern'] as const).flatMap((key) => fields.scalar(key) ?? []);
  if (!wanted || other)
    mistake('`log_watch` has exactly one of regex_pattern, match_pattern', 'give it one, and only one', node.span);
  // Under either key, the text is literal unless it says otherwise.
  const output = /^re(?:gex)?:(.*)/s.exec(wanted.text)?.[1] ?? wanted.text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const count = countIn(fields.get('match_count'), workflow);
  return {
    output: { ...wanted, value: output, text: output },
    count: count && atLeastOne(count),
    file: watchedLog(fields, workflow),
  };
}

function watchedLog(fields: Pick<Fields<'logger'>, 'scalar'>, workflow: SflowWorkflow): Draft {
  const logger = fields.scalar('logger');
  if (!logger || workflow.isMissing(logger.text)) return undefined;
  const task = workflow.tasks.get(logger.text) ?? unknownName('task', logger.text, workflow.tasks.keys(), logger);
  if (task.replicas)
    mistake(`\`${task.name}\` has replicas, so no log has its name`, 'put the probe on that task', logger.span);
  return expression(logOf(literal(task.name)));
}
