import { SHORTEST_SOUGHT } from '../../../compiler/resolve/show/secrets.ts';
import { loadFunctions } from '../../../jinja/load.ts';
import type { Binding, Entry, Input, Program } from '../../../program/index.ts';
import { prepareAction } from '../../../runtime/actions/index.ts';
import { acceptInput } from '../../../runtime/engine/accept-input.ts';
import { ActiveRun } from '../../../runtime/engine/active-run.ts';
import { calleeFrame, type Frame, type Run } from '../../../runtime/engine/frame.ts';
import { valueIn } from '../../../runtime/engine/frame-values.ts';
import { availablePasswords } from '../../../runtime/engine/host-target.ts';
import { maskInventorySecrets } from '../../../runtime/engine/start/early-checks.ts';
import { loadFileEnv } from '../../../runtime/engine/start/file-env.ts';
import { givenValue } from '../../../runtime/inputs/given.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import { plan } from '../../../runtime/performers/plan.ts';
import { UnknownValue } from '../../../values/context.ts';
import { RunError } from '../../../values/errors.ts';
import { toText } from '../../../values/text.ts';
import type { Value } from '../../../values/value.ts';
import { secretNames } from '../scenario/secret-names.ts';
import type { InputField } from './field.ts';

export interface Rehearsal {
  run: Run;
  frame: Frame;
  secrets: string[];
}

/**
 * The engine's own scopes as a run would begin with them, and the secrets in them. Nothing is asked, run or connected
 * to, and a missing input spoils only the values that read it.
 */
export async function rehearse(program: Program, { body }: Entry, options: RunOptions): Promise<Rehearsal> {
  await loadFunctions(program);
  const run = new ActiveRun(program, options, plan, prepareAction);
  const frame = calleeFrame(run.root);
  declare(run.root, program);
  if (body.action === 'sequence') declare(frame, body);
  await tolerantly(() => loadFileEnv(run));
  for (const { name } of program.env) await tolerantly(() => run.root.env.get(name, options.env));
  const values: Value[] = [];
  for (const name of secretNames(program)) await tolerantly(() => values.push(frame.scope.get(name)));
  const texts = values.flat().flatMap((value) => (/string|number/.test(typeof value) ? `${value}` : []));
  const secrets = texts.filter(({ length }) => length >= SHORTEST_SOUGHT);
  run.addSecret(secrets);
  maskInventorySecrets(run);
  for (const host of [run.inventory.defaultHost, ...run.inventory.named])
    await tolerantly(() => availablePasswords(host, run));
  return { run, frame, secrets };
}

/** The fields, where each `choices` with a computed default has it as its `preset`, if it can be worked out yet. */
export async function withPresets(fields: InputField[], { run, frame }: Rehearsal): Promise<InputField[]> {
  const presets = new Map<string, string>();
  for (const { name } of fields.filter(({ control, initial }) => control === 'choices' && initial === ''))
    await tolerantly(() => presets.set(name, run.masker.mask(toText(frame.scope.get(name) ?? []))));
  return fields.map((field) => ({ ...field, preset: presets.get(field.name) }));
}

function declare(frame: Frame, { inputs, variables }: { inputs: Input[]; variables: Binding[] }): void {
  const { inputs: given = [], env } = frame.run.options;
  for (const { name, value } of variables) frame.scope.declare(name, () => valueIn(frame, value));
  for (const input of inputs)
    frame.scope.declare(input.name, () => {
      const value = givenValue(input, { given, env })?.value ?? (input.default && valueIn(frame, input.default));
      if (value === undefined && (input.command || !input.optional)) throw new UnknownValue(input.name);
      return acceptInput(input, value, frame);
    });
}

/** The same fault comes again, and is shown, when a variable that depends on this is read. */
async function tolerantly(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof RunError || error instanceof UnknownValue)) throw error;
  }
}
