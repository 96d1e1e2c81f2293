import type { StoredPayload } from '../../files/payload.ts';
import { usesJinja } from '../../jinja/load.ts';
import { OPERATIONS } from '../../operations/all.ts';
import { operationsForReversals } from '../../operations/reversals.ts';
import { tasksOf } from '../../playbook/all-tasks.ts';
import { moduleNamed } from '../../playbook/modules/index.ts';
import { needsBackground } from '../../program/background.ts';
import type { Body, Expr, HostDefinition, Program, Step } from '../../program/index.ts';
import { keepsRecords } from '../../program/keeps-records.ts';
import { mayLookAhead } from '../../program/looks-ahead.ts';
import { looksForOrphans } from '../../program/orphans.ts';
import type { FilterPart } from '../../program/playbook.ts';
import { hasPreflight } from '../../program/preflight.ts';
import { repeatedSequences } from '../../program/procedures.ts';
import { takesInventory } from '../../program/site.ts';
import {
  hasInputCommands,
  isKnowingCommand,
  runsOnHost,
  stepsIn,
  usesHandlers,
  worksAcrossHosts,
} from '../../program/walk.ts';
import { usesAllot, usesDates, usesFunction, usesToml, usesYaml } from '../../values/formats.ts';

/** What decides which parts of the runtime a bundle needs. */
export interface ProgramUse {
  program: Program;
  payload: StoredPayload;
  steps: Step[];
  uses(...actions: Body['action'][]): boolean;
}

const ACTIONS_OF_MODULES: Body['action'][] = ['remote', 'operation', 'sftp_copy', 'sftp_fetch', 'write'];

export function useOf(program: Program, payload: StoredPayload): ProgramUse {
  const steps = stepsIn(...program.entries);
  const actions = new Set([...steps.map(({ body }) => body.action), ...(program.playbook ? ACTIONS_OF_MODULES : [])]);
  return { program, payload, steps, uses: (...names) => names.some((name) => actions.has(name)) };
}

const isPlaybook = ({ program }: ProgramUse): boolean => program.playbook !== undefined;

const operationsOfModules = ({ playbook }: Program): string[] =>
  playbook ? tasksOf(playbook).flatMap(({ module }) => moduleNamed(module)?.operations ?? []) : [];

const action =
  (name: Body['action']) =>
  ({ uses }: ProgramUse): boolean =>
    uses(name);

const operation =
  (name: string) =>
  ({ program, steps }: ProgramUse): boolean =>
    steps.some(({ body }) => body.action === 'operation' && body.operation === name) ||
    operationsForReversals(program).includes(name) ||
    operationsOfModules(program).includes(name);

const filterPart =
  (part: FilterPart) =>
  ({ program }: ProgramUse): boolean =>
    program.playbook?.filterParts?.includes(part) === true;

const offersSource = ({ program, steps }: ProgramUse): boolean =>
  program.playbook !== undefined || steps.some(({ body }) => body.action === 'operation' && body.source !== undefined);

const fillsSite = (use: ProgramUse): boolean => takesInventory(use.program) && !isPlaybook(use);

/** A record on a host may be root's, whatever the steps of this version do. */
const maySudo = (use: ProgramUse): boolean =>
  use.steps.some(({ body }) => runsOnHost(body)) || keepsRecords(use.program) || isPlaybook(use);

const isLocal = ({ transport }: HostDefinition): boolean =>
  transport?.kind === 'literal' && transport.value === 'local';

const connects = ({ program, uses }: ProgramUse): boolean =>
  takesInventory(program) ||
  [program.server, ...program.hosts].some((host) => host && !isLocal(host)) ||
  uses('checkout');

/** By its form alone: a Node bundle stores no types, and `inspect` must choose the same parts. */
const mayBeData = ({ kind }: Expr): boolean => kind !== 'text' && kind !== 'literal';

function mayHaveExtension(path: Expr, extension: RegExp): boolean {
  if (path.kind === 'literal') return extension.test(String(path.value));
  const end = path.kind === 'text' ? path.parts.at(-1) : undefined;
  const text = end?.kind === 'literal' ? String(end.value) : '';
  return extension.test(text) || !/[./]/.test(text);
}

const needsYaml = ({ program, steps }: ProgramUse): boolean =>
  usesYaml(program) ||
  steps.some(
    ({ body }) => body.action === 'write' && mayBeData(body.content) && mayHaveExtension(body.destination, /\.ya?ml$/i),
  ) ||
  program.entries.some(({ body }) => body.action === 'sequence' && body.returns && mayBeData(body.returns));

/**
 * The large modules under src that a bundle leaves out unless its program needs them. Each is loaded by `import()`, and
 * takes with it whatever only it uses. The package's build fails on a key that names no such module.
 */
export const OPTIONAL_PARTS: Record<string, (use: ProgramUse) => boolean> = {
  'files/list.ts': (use) => use.uses('sftp_copy') || offersSource(use),
  'jinja/render.ts': ({ program }) => usesJinja(program),
  'playbook/templating/filters/addresses/index.ts': filterPart('addresses'),
  'playbook/templating/filters/json-query/index.ts': filterPart('json_query'),
  'program/expand-procedures.ts': ({ program }) => repeatedSequences(program).size > 0,
  'runtime/across/index.ts': ({ steps }) => worksAcrossHosts(steps),
  'runtime/actions/assert.ts': action('assert'),
  'runtime/actions/checkin.ts': action('checkin'),
  'runtime/actions/checkout.ts': action('checkout'),
  'runtime/actions/environ.ts': action('environ'),
  'runtime/actions/fetch.ts': action('sftp_fetch'),
  'runtime/actions/http.ts': action('http'),
  'runtime/actions/knowing-command.ts': ({ steps }) => steps.some(({ body }) => isKnowingCommand(body)),
  'runtime/actions/operation.ts': action('operation'),
  'runtime/actions/operation-edit.ts': operation('edit'),
  'runtime/actions/operation-reboot.ts': operation('reboot'),
  'runtime/actions/operation-source.ts': offersSource,
  'runtime/actions/prompt.ts': action('prompt'),
  'runtime/actions/upload.ts': action('sftp_copy'),
  'runtime/actions/write.ts': action('write'),
  'runtime/ahead/index.ts': ({ steps }) => mayLookAhead(steps),
  'runtime/background/index.ts': ({ steps }) => needsBackground(steps),
  'runtime/bundle/blocks.ts': ({ payload }) => payload.compression !== undefined,
  'runtime/bundle/extract.ts': ({ payload }) => payload.entries.length > 0,
  'runtime/bundle/payload.ts': ({ payload }) => payload.entries.length > 0,
  'runtime/cli/other-styles.ts': ({ program }) => program.commandLine !== undefined,
  'runtime/cli/playbook.ts': isPlaybook,
  'runtime/cli/show-site.ts': fillsSite,
  'runtime/engine/locks.ts': ({ program }) => program.lock !== undefined,
  'runtime/engine/start/missing-programs.ts': ({ steps }) => steps.some(({ needsProgram }) => needsProgram),
  'runtime/engine/start/sources.ts': ({ steps }) => steps.some(({ sourceIsReady }) => sourceIsReady),
  'runtime/engine/steps/call.ts': ({ program, uses }) =>
    uses('sequence') || program.entries.some(({ body }) => body.action === 'sequence'),
  'runtime/engine/steps/changed-when.ts': ({ steps }) => steps.some(({ changedWhen }) => changedWhen),
  'runtime/engine/steps/fan-out.ts': ({ steps }) => steps.some(({ hosts }) => hosts),
  'runtime/engine/steps/retry.ts': ({ steps }) => steps.some(({ retry }) => retry),
  'runtime/engine/steps/search.ts': ({ steps }) => steps.some(({ extract }) => extract),
  'runtime/facts/index.ts': ({ program }) => program.facts !== undefined,
  'runtime/handlers/index.ts': ({ steps }) => usesHandlers(steps),
  'runtime/handlers/orphans.ts': ({ program }) => looksForOrphans(program),
  'runtime/hosts/connect/index.ts': connects,
  'runtime/hosts/shell/become.ts': maySudo,
  'runtime/hosts/shell/password.ts': maySudo,
  'runtime/hosts/shell/sudo-program.ts': ({ uses }) => uses('remote', 'remote_sudo', 'operation'),
  'runtime/hosts/shell/terminal.ts': ({ steps }) => steps.some(({ body }) => 'interactive' in body && body.interactive),
  'runtime/input-command.ts': ({ program }) => hasInputCommands(program),
  'runtime/journal/resume/after-cleanup.ts': ({ program, steps }) =>
    [...program.entries, ...steps].some((owner) => owner.onFail ?? owner.finally),
  'runtime/journal/resume/rolled-back.ts': ({ program }) => keepsRecords(program),
  'runtime/journal/resume/stopped-commands.ts': ({ steps }) => needsBackground(steps),
  'runtime/playbook/index.ts': isPlaybook,
  'runtime/providers/slurm/resources.ts': ({ steps }) =>
    steps.some(({ body }) => 'resources' in body && body.resources),
  'runtime/site/fill.ts': fillsSite,
  'runtime/transfer/changes/extras.ts': (use) =>
    use.steps.some(({ body }) => body.action === 'sftp_copy' && body.delete) || isPlaybook(use),
  'runtime/preflight/index.ts': ({ program }) => hasPreflight(program),
  'runtime/records/history.ts': ({ program }) => program.history !== undefined,
  'runtime/records/index.ts': ({ program }) => keepsRecords(program),
  'values/allot.ts': ({ program }) => usesAllot(program),
  'values/dates.ts': ({ program }) => usesDates(program),
  'values/python/index.ts': ({ program }) => usesFunction(program, /^Python\./),
  'values/toml.ts': ({ program }) => usesToml(program),
  'values/yaml.ts': needsYaml,
  ...Object.fromEntries(Object.keys(OPERATIONS).map((name) => [`operations/${name}/index.ts`, operation(name)])),
};
