import { OPERATIONS } from '../../operations/all.ts';
import type { Body, Program, Step } from '../../program/index.ts';
import { allSteps, topSteps } from '../../program/walk.ts';
import { usesFunction, usesToml, usesYaml } from '../../values/formats.ts';

/** What decides which parts of the runtime a bundle needs. */
export interface ProgramUse {
  program: Program;
  steps: Step[];
  uses(...actions: Body['action'][]): boolean;
}

export function useOf(program: Program): ProgramUse {
  const steps = [...allSteps(program.entries.flatMap(topSteps))];
  const actions = new Set(steps.map(({ body }) => body.action));
  return { program, steps, uses: (...names) => names.some((name) => actions.has(name)) };
}

const action =
  (name: Body['action']) =>
  ({ uses }: ProgramUse): boolean =>
    uses(name);

const operation =
  (name: string) =>
  ({ steps }: ProgramUse): boolean =>
    steps.some(({ body }) => body.action === 'operation' && body.operation === name);

const reachesHosts = ({ program, uses }: ProgramUse): boolean =>
  program.server !== undefined || program.hosts.length > 0 || uses('checkout');

/** Whether a `write` may be given data, for a destination that may have this extension. */
const writesData = ({ steps }: ProgramUse, extension: RegExp): boolean =>
  steps.some(({ body }) => {
    if (body.action !== 'write' || body.content.kind === 'text' || body.content.kind === 'literal') return false;
    const end = body.destination.kind === 'text' ? body.destination.parts.at(-1) : body.destination;
    const text = end?.kind === 'literal' ? String(end.value) : '';
    return extension.test(text) || !/[./]/.test(text);
  });

const needsYaml = (use: ProgramUse): boolean =>
  usesYaml(use.program) ||
  writesData(use, /\.ya?ml$/i) ||
  use.program.entries.some(({ body }) => body.action === 'sequence' && body.returns);

/**
 * The large modules under src that a bundle leaves out unless its program needs them. Each is loaded by `import()`, and
 * takes with it whatever only it uses. The package's build fails on a key that names no such module.
 */
export const OPTIONAL_PARTS: Record<string, (use: ProgramUse) => boolean> = {
  'runtime/actions/checkout.ts': action('checkout'),
  'runtime/actions/fetch.ts': action('sftp_fetch'),
  'runtime/actions/http.ts': action('http'),
  'runtime/actions/operation.ts': action('operation'),
  'runtime/actions/upload.ts': action('sftp_copy'),
  'runtime/actions/write.ts': action('write'),
  'runtime/hosts/connect/index.ts': reachesHosts,
  'values/python/index.ts': ({ program }) => usesFunction(program, /^Python\./),
  'values/toml.ts': ({ program }) => usesToml(program),
  'values/yaml.ts': needsYaml,
  ...Object.fromEntries(Object.keys(OPERATIONS).map((name) => [`operations/${name}/index.ts`, operation(name)])),
};
