import { CHANGING_FACTS, DEPLOYED_FACTS } from '../../../program/facts.ts';
import type { Action, CommandAction, Program } from '../../../program/index.ts';
import { hasPreflight } from '../../../program/preflight.ts';
import { takesInventory } from '../../../program/site.ts';
import { allExpressions, allSteps, isAction, runsOnHost, topSteps, usesHandlers } from '../../../program/walk.ts';
import { mayReadJson } from './actions/http.ts';
import type { Code } from './expressions/code.ts';
import { emitRecordsSetup } from './records.ts';
import { emitPreflightSetup } from './start/preflight.ts';
import { quote } from './words.ts';

/** Names the optional parts of the runtime that this program uses, which is what brings them into its script. */
export function emitSetup(code: Code): void {
  const { program, payload } = code.script;
  const steps = [...allSteps(program.entries.flatMap(topSteps))];
  const actions = steps.map(({ body }) => body).filter(isAction);
  const commands = actions.filter((action): action is CommandAction => 'command' in action);
  const hasHosts = Boolean(program.server ?? program.site) || program.hosts.length > 0 || program.providers.length > 0;
  const hasFiles = payload.entries.length > 0;
  const isRemote =
    actions.some(runsOnHost) || (hasHosts && usesHandlers(steps)) || (program.history ?? program.facts) !== undefined;
  const hooks = {
    _open_host: isRemote && 'open_host',
    _check_host: isRemote && 'check_host',
    _open_ssh: isRemote && hasHosts && 'open_ssh',
    _enter_sudo:
      (actions.some(usesSudo) ||
        program.history ||
        steps.some(({ notify, applied }) => notify?.sudo ?? applied?.sudo)) &&
      'enter_sudo',
    _run_listed: commands.some((action) => usesSudo(action) && hasList(action)) && 'run_listed',
    _run_file: runsFile(commands, program) && 'read_script_file',
    _run_on_terminal: commands.some(({ interactive }) => interactive) && 'run_on_terminal',
    _run_with_resources: commands.some(({ resources }) => resources) && 'run_with_resources',
    _around_entry: commands.some(({ ready }) => ready?.lastsForRun) && 'keeping',
    _before_release: commands.some(({ ready }) => ready) && 'stop_commands_on_host',
    _record_json: actions.some(({ action }) => action === 'http') && mayReadJson(program) && 'record_json',
    _describe_node:
      program.providers.some(({ type }) => type === 'slurm') && callsInventory(program) && 'describe_node',
    _archive_bytes: hasFiles && (payload.compression ? 'decompressed_bytes' : 'stored_bytes'),
    _copy_embedded: hasFiles && 'copy_embedded',
    _find_embedded: hasFiles && 'find_embedded',
    _embedded_content: hasFiles && 'embedded_content',
  };
  for (const [hook, name] of Object.entries(hooks)) if (name) code.line(`${hook}=${name}`);
  if (hasFiles) code.line('note_bundle_state');
  if (hasFiles) code.line('at_exit open_unpacked # also carried for --extract: extract_embedded');
  if (hooks._open_ssh) code.line('at_exit close_links');
  code.run('prepare_shells');
  const handlers = new Set(steps.flatMap(({ notify }) => notify?.handlers ?? []));
  if (handlers.size > 0 || code.script.names.looksForOrphans)
    code.line(['start_ledger', ...[...handlers].map(quote)].join(' '));
  if (program.facts)
    code.run('start_facts', ...[program.facts, CHANGING_FACTS, DEPLOYED_FACTS].map((names) => quote(names.join(' '))));
  if (hasPreflight(program)) emitPreflightSetup(code);
  if (program.lock) emitLock(program.lock, hasHosts, code);
  if (code.script.names.keepsRecords) emitRecordsSetup(code);
  if (program.providers.length > 0) code.line('at_exit release_leases');
  if (takesInventory(program)) code.run('list_hosts_if_asked');
}

const callsInventory = (program: Program): boolean =>
  allExpressions(program).some((expr) => expr.kind === 'call' && expr.name === 'inventory');

const usesSudo = (action: Action): boolean =>
  action.action === 'remote_sudo' || ('sudo' in action && action.sudo !== undefined);

const hasList = ({ command, guards }: CommandAction): boolean =>
  command.form === 'list' || guards?.unless?.command.form === 'list';

const runsFile = (commands: CommandAction[], { providers }: Program): boolean =>
  [
    ...commands.map(({ command }) => command),
    ...providers.flatMap((provider) => (provider.type === 'command' ? [provider.checkout, provider.checkin] : [])),
  ].some((command) => command?.form === 'file');

/** A scenario with no hosts locks this machine at once; any other locks each host before its first step there. */
function emitLock({ name, wait }: NonNullable<Program['lock']>, hasHosts: boolean, code: Code): void {
  const start = code.script.define('scenario_lock', 'lock', (inner) => {
    inner.run('start_locking', inner.text(name), wait ? inner.value(wait) : "''");
    inner.line(hasHosts ? '_take_lock=ensure_lock' : 'lock_this_machine');
  });
  code.line(`_on_start=${start}`);
}
