import type { Body, Program, Provider, Step } from '../../../runtime/program/index.ts';
import { allSteps, isAction, runsOnHost, topSteps } from '../../../runtime/program/walk.ts';
import { callsAnything, usesFunction, usesYaml } from '../../../runtime/values/formats.ts';

/** What decides which parts of the runtime a bundle needs. */
export interface Usage {
  program: Program;
  steps: Step[];
  hasFiles: boolean;
  uses(...actions: Body['action'][]): boolean;
}

export function usageOf(program: Program, hasFiles: boolean): Usage {
  const steps = [...allSteps(program.entries.flatMap(topSteps))];
  const actions = new Set(steps.map(({ body }) => body.action));
  return { program, steps, hasFiles, uses: (...names) => names.some((name) => actions.has(name)) };
}

const action =
  (name: Body['action']) =>
  ({ uses }: Usage): boolean =>
    uses(name);

const hasField =
  (key: keyof Step) =>
  ({ steps }: Usage): boolean =>
    steps.some((step) => step[key] !== undefined);

const reachesHosts = ({ program, uses }: Usage): boolean =>
  program.server !== undefined || program.hosts.length > 0 || uses('checkout');

/** Only these use sudo. Under `--local` they do so without reaching a host. */
const hasHostSteps = ({ steps }: Usage): boolean => steps.some(({ body }) => isAction(body) && runsOnHost(body));

const hasProvider =
  (kind: Provider['type']) =>
  ({ program }: Usage): boolean =>
    program.providers.some(({ type }) => type === kind);

/** Whether a `write` may be given data, for a destination that may have this extension. */
const writesData = ({ steps }: Usage, extension: RegExp): boolean =>
  steps.some(({ body }) => {
    if (body.action !== 'write' || body.content.kind === 'text' || body.content.kind === 'literal') return false;
    const end = body.destination.kind === 'text' ? body.destination.parts.at(-1) : body.destination;
    const text = end?.kind === 'literal' ? String(end.value) : '';
    return extension.test(text) || !/[./]/.test(text);
  });

const needsYaml = (usage: Usage): boolean =>
  usesYaml(usage.program) ||
  writesData(usage, /\.ya?ml$/i) ||
  usage.program.entries.some(({ body }) => body.action === 'sequence' && body.returns);

/**
 * Modules under src/runtime that are loaded by `await import()`, and when a bundle carries each. One that is not
 * here is carried whenever the module that loads it is.
 */
export const OPTIONAL_PARTS: Record<string, (usage: Usage) => boolean> = {
  'actions/assert.ts': action('assert'),
  'actions/checkin.ts': action('checkin'),
  'actions/checkout.ts': action('checkout'),
  'actions/environ.ts': action('environ'),
  'actions/exit.ts': action('exit'),
  'actions/fetch.ts': action('sftp_fetch'),
  'actions/http.ts': action('http'),
  'actions/print.ts': action('print'),
  'actions/prompt.ts': action('prompt'),
  'actions/set.ts': action('set'),
  'actions/upload.ts': action('sftp_copy'),
  'actions/write.ts': action('write'),
  'bundle/extract.ts': ({ hasFiles }) => hasFiles,
  'cli/other-styles.ts': ({ program }) => program.commandLine !== undefined,
  'bundle/payload.ts': ({ hasFiles }) => hasFiles,
  'engine/fan-out.ts': hasField('hosts'),
  'engine/loop.ts': hasField('loop'),
  'engine/parallel.ts': action('parallel'),
  'engine/retry.ts': hasField('retry'),
  'engine/locks.ts': ({ program }) => program.lock !== undefined,
  'engine/start/sources.ts': ({ steps }) => steps.some(({ sourceIsReady }) => sourceIsReady),
  'files/list.ts': action('sftp_copy'),
  'hosts/connect/index.ts': reachesHosts,
  'providers/command.ts': hasProvider('command'),
  'providers/slurm/allocation.ts': hasProvider('slurm'),
  'providers/slurm/resources.ts': ({ steps }) => steps.some(({ body }) => 'resources' in body && body.resources),
  'transfer/sftp/get.ts': reachesHosts,
  'transfer/sftp/put.ts': reachesHosts,
  'hosts/shell/become.ts': hasHostSteps,
  'hosts/shell/sudo-program.ts': hasHostSteps,
  'hosts/shell/terminal.ts': ({ steps }) => steps.some(({ body }) => body.action === 'local' && body.interactive),
  'transfer/toml.ts': (usage) => writesData(usage, /\.toml$/i),
  'values/library.ts': ({ program }) => callsAnything(program),
  'values/python/index.ts': ({ program }) => usesFunction(program, /^Python\./),
  'values/allot.ts': ({ program }) => usesFunction(program, /^allot$/),
  'values/yaml.ts': needsYaml,
};
