import { existsSync } from 'node:fs';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { optionalMember } from '../kit/expr.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { type DraftTable, unlessEmpty } from '../kit/native.ts';
import { ShellCommand } from '../python/command.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  choice,
  field,
  infix,
  list,
  method,
  type PythonValue,
  table,
  variable,
} from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { targetsOf } from './hosts.ts';
import { durationIn } from './limits.ts';
import { resultsOf } from './names.ts';
import { type BrokerScenario, noteWrite } from './scenario.ts';
import { piecesIn, textIn, valueIn } from './templates.ts';

export function ssh(request: ActionRequest): BrokerAction {
  const { scope, scenario, wantsOutput } = request;
  const fields = argumentsOf(request, ['command', 'timeout']);
  const [command, timeout] = [fields.required('command'), fields.scalar('timeout')];
  const shell = new ShellCommand(scenario.translation.diagnostics);
  const text = command && shell.translate(piecesIn(command, scope), command);
  return onHosts(request, {
    variables: unlessEmpty(shell.variables),
    // Broker gives the shell all the lines, and only the last one's status counts.
    remote: command && /\n|\{%/.test(command.text.trim()) ? { command: text, errexit: false } : text,
    timeout: durationIn(timeout, scope),
    capture: wantsOutput ? '_' : undefined,
  });
}

/** `scp` and `sftp` */
export function transfer(request: ActionRequest): BrokerAction {
  const { action, scope, scenario } = request;
  const fields = argumentsOf(request, ['source', 'destination', ...(action === 'sftp' ? ['direction'] : [])]);
  const [source, written] = [fields.required('source'), fields.scalar('direction')];
  const direction = written ? valueIn(written, scope).constant : 'upload';
  if (direction === undefined)
    unsupported('computed `direction`', 'write two steps, each with a `when`', written?.span);
  if (direction !== 'upload' && direction !== 'download')
    mistake(`\`direction\` cannot be \`${direction}\``, 'write upload or download', written?.span);
  const destination = fields.scalar('destination') ?? source;
  const paths = { source: source && textIn(source, scope), destination: destination && textIn(destination, scope) };
  const verb = action === 'scp' ? 'Copied' : direction === 'upload' ? 'Uploaded' : 'Downloaded';
  const said =
    source && destination && joined([`${verb} `, valueIn(source, scope), ' to ', valueIn(destination, scope)]);
  if (direction === 'upload')
    return onHosts(request, { sftp_copy: { ...paths, embed: source && embedding(source, scenario) } }, said);
  noteWrite(scenario);
  return onHosts(request, { sftp_fetch: paths }, said);
}

/**
 * Whether a file that is there now travels in a bundle. After a call of `broker` the build would ask, and their file
 * has no way to answer. Only their own steps write files, and a nested scenario may run again after any of those.
 */
function embedding(source: ScalarNode, { isNested, translation }: BrokerScenario): boolean | undefined {
  const { files, needs, hasWritten } = translation;
  if (![files.pathOf(source), source.text].some((path) => existsSync(path))) return undefined;
  return !(isNested ? needs.writes : hasWritten);
}

/** `said` stands for the `stdout` of an action that has none. */
function onHosts(
  { action, hosts, isParallel, scope, scenario }: ActionRequest,
  step: DraftTable,
  said?: PythonValue,
): BrokerAction {
  if (!hosts) mistake(`\`${action}\` needs hosts to work on`, 'add `with: { hosts: scenario_inventory }` to the step');
  const { before, selector } = targetsOf(hosts, scope, scenario);
  return {
    before,
    step: { hosts: selector, max_parallel: isParallel ? undefined : 1, ...step },
    variables: (record) => ({ broker_results: expression(resultsByHost(record, said)) }),
    output: () => ONE_OR_ALL,
    outlivesFailure: true,
  };
}

const RESULTS = variable('broker_results');

const UNDER_HOSTNAME = arrow([['name', 'result']], (name, result) => {
  const hasName = arrow(['held'], (held) => infix(field(held, 'name'), '===', name));
  const host = method(call('inventory', ANY, 'all'), 'find', ANY, hasName);
  return list([infix(optionalMember(host, 'hostname'), '??', name, ANY), result]);
});

/** One result for one host, and for several a table of them by `hostname`. */
const ONE_OR_ALL = choice(
  infix(field(call('Object.keys', ANY, RESULTS), 'length'), '===', 1),
  field(call('Object.values', ANY, RESULTS), 0),
  call('Object.fromEntries', ANY, method(call('Object.entries', ANY, RESULTS), 'map', ANY, UNDER_HOSTNAME)),
);

function resultsByHost(record: PythonValue, said?: PythonValue): PythonValue {
  const entry = arrow(['r'], (result) => {
    const [stdout, stderr, status] = [
      said ?? field(result, 'stdout'),
      field(result, 'stderr'),
      field(result, 'exit_code'),
    ];
    return list([field(result, 'host'), table(Object.entries({ stdout, stderr, status }))]);
  });
  return call('Object.fromEntries', ANY, method(resultsOf(record), 'map', ANY, entry));
}
