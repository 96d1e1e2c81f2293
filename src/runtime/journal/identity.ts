import type { Entry, Program } from '../../program/index.ts';
import { stepsIn } from '../../program/walk.ts';
import { Masker } from '../../values/secrets/masker.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';
import type { EngineOptions } from '../options.ts';
import { digest } from './digest.ts';
import { namesIn } from './flows.ts';
import { type Header, mapTable } from './records.ts';
import { secretExpressions } from './secrecy.ts';

/** A digest of each part that this entry point uses, so that a refusal can say which one changed. */
export function fingerprint(program: Program, entry: Entry, { payload }: EngineOptions): Header['program'] {
  const { entries, description, commandLine, inventory, history, ...parts } = program;
  const { body, onFail } = entry;
  const masker = writtenSecrets(program);
  // Moving a step to another line changes nothing, and a digest of a password could be guessed.
  const plain = (key: string, part: unknown): unknown => {
    if (key === 'at' && typeof (part as { line?: unknown })?.line === 'number') return undefined;
    if (inventory?.vault && key === 'value' && masker.secrets.has(String(part))) return '***';
    return typeof part === 'string' && masker.secrets.size > 0 ? masker.mask(part) : part;
  };
  return mapTable<unknown, string>(
    {
      ...parts,
      // As they are declared, which is how older journals hold them.
      inputs: parts.inputs.map(({ isExcused, ...input }) => (isExcused ? { ...input, optional: undefined } : input)),
      'entry point': { ...body, steps: [] },
      ...Object.fromEntries(body.steps.map((step) => [`step ${step.id}`, step])),
      ...(entry.handlers && { handlers: entry.handlers }),
      'on-fail': onFail,
      finally: entry.finally,
      ...(payload && { 'embedded files': payload.entries }),
    },
    (part) => digest(JSON.stringify(part ?? null, plain)),
  );
}

/** A masker for the secrets that the program itself spells out. */
function writtenSecrets(program: Program): Masker {
  const masker = new Masker();
  const env = [...program.env, ...stepsIn(...program.entries).flatMap((step) => step.env ?? [])];
  const named = env.filter(
    ({ name, value }) => 'value' in value && isSecretEnv(name, `${value.value}`, program.secretEnv),
  );
  const secrets = [...secretExpressions(program), ...((program.inventory?.vault && program.inventory.secrets) || [])];
  const read = new Set(namesIn(secrets));
  const marked = [program, program.server, ...program.hosts].flatMap(
    (owner) => owner?.variables.filter(({ name, secret }) => secret || read.has(name)) ?? [],
  );
  for (const expr of [...secrets, ...[...named, ...marked].map(({ value }) => value)])
    if (expr.kind === 'literal' && expr.value) masker.add(expr.spelling ?? String(expr.value));
  return masker;
}

export function settingsOf(options: EngineOptions): Record<string, string[]> {
  const { cwd, args = [], only = [], skip = [], limit = [], envFiles = [], local } = options;
  return {
    'the working directory': [cwd],
    'the arguments after --': args,
    '--only': only,
    '--skip': skip,
    '--limit': limit,
    '--env-file': envFiles,
    '--local': local ? ['on'] : [],
  };
}
