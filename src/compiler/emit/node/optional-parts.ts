import type { Body, Program, Provider, Step } from '../../../program/index.ts';
import { allSteps, isAction, runsOnHost, topSteps } from '../../../program/walk.ts';
import { callsAnything, usesFunction, usesYaml } from '../../../values/formats.ts';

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
 * Modules under src that are loaded by `await import()`, and when a bundle carries each. One that is not
 * here is carried whenever the module that loads it is.
 */
export const OPTIONAL_PARTS: Record<string, (usage: Usage) => boolean> = {
  'runtime/actions/assert.ts': action('assert'),
  'runtime/actions/checkin.ts': action('checkin'),
  'runtime/actions/checkout.ts': action('checkout'),
  'runtime/actions/environ.ts': action('environ'),
  'runtime/actions/exit.ts': action('exit'),
  'runtime/actions/fetch.ts': action('sftp_fetch'),
  'runtime/actions/http.ts': action('http'),
  'runtime/actions/print.ts': action('print'),
  'runtime/actions/prompt.ts': action('prompt'),
  'runtime/actions/set.ts': action('set'),
  'runtime/actions/upload.ts': action('sftp_copy'),
  'runtime/actions/write.ts': action('write'),
  'runtime/bundle/extract.ts': ({ hasFiles }) => hasFiles,
  'runtime/cli/other-styles.ts': ({ program }) => program.commandLine !== undefined,
  'runtime/bundle/payload.ts': ({ hasFiles }) => hasFiles,
  'runtime/engine/fan-out.ts': hasField('hosts'),
  'runtime/engine/loop.ts': hasField('loop'),
  'runtime/engine/parallel.ts': action('parallel'),
  'runtime/engine/retry.ts': hasField('retry'),
  'runtime/engine/locks.ts': ({ program }) => program.lock !== undefined,
  'runtime/engine/start/sources.ts': ({ steps }) => steps.some(({ sourceIsReady }) => sourceIsReady),
  'files/list.ts': action('sftp_copy'),
  'runtime/hosts/connect/index.ts': reachesHosts,
  'runtime/providers/command.ts': hasProvider('command'),
  'runtime/providers/slurm/allocation.ts': hasProvider('slurm'),
  'runtime/providers/slurm/resources.ts': ({ steps }) =>
    steps.some(({ body }) => 'resources' in body && body.resources),
  'runtime/transfer/sftp/get.ts': reachesHosts,
  'runtime/transfer/sftp/put.ts': reachesHosts,
  'runtime/hosts/shell/become.ts': hasHostSteps,
  'runtime/hosts/shell/sudo-program.ts': hasHostSteps,
  'runtime/hosts/shell/terminal.ts': ({ steps }) =>
    steps.some(({ body }) => body.action === 'local' && body.interactive),
  'runtime/transfer/toml.ts': (usage) => writesData(usage, /\.toml$/i),
  'values/library.ts': ({ program }) => callsAnything(program),
  'values/python/index.ts': ({ program }) => usesFunction(program, /^Python\./),
  'values/allot.ts': ({ program }) => usesFunction(program, /^allot$/),
  'values/yaml.ts': needsYaml,
};
