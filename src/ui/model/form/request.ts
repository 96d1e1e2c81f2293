import type { Program } from '../../../program/index.ts';
import type { RunArguments } from '../../../runtime/cli/arguments.ts';
import { runOptions } from '../../../runtime/cli/run-options.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import type { OpenedScenario, ScenarioChoice } from '../scenario/scenario.ts';
import { type FormValues, type InputField, textOf } from './field.ts';
import { withHistory, withPlaybookForm } from './playbook-form.ts';

/** A command line that asks for an interactive view. */
export interface ViewRequest {
  /** It has no `file` when none was named and there is no default one. */
  choice: Partial<ScenarioChoice>;
  /** Without FILE, and with its variable files already read into `choice.inputs`. */
  parsed: RunArguments;
}

/** The options of a run: the command line's, and over them the inventory and inputs that the form changed. */
export async function formRunOptions(
  { parsed }: ViewRequest,
  { folder, inputs: given, inventory, vault }: OpenedScenario,
  program: Program,
  { fields, values }: { fields: InputField[]; values: FormValues },
): Promise<RunOptions & { secrets: string[] }> {
  // A form asks for what is missing, so standard input is never waited for.
  const commandLine = program.commandLine && { ...program.commandLine, inputsOnStdin: false, pipedText: undefined };
  const asked = program.playbook ? withPlaybookForm(parsed.flags, { fields, values }) : parsed.flags;
  const flags = { ...asked, inventory: inventory.given.length > 0 ? inventory.given : undefined };
  const requested = await runOptions(
    { ...withHistory(program, flags), commandLine },
    { ...parsed, flags, vars: given },
    undefined,
    vault,
  );
  const changed = (program.playbook ? [] : fields).filter(
    (field) => !['', field.initial].includes(textOf(field, values)),
  );
  const typed = changed.map((field) => ({ name: field.name, value: textOf(field, values), origin: 'the form' }));
  const secrets = changed.filter(({ secret }) => secret).map((field) => textOf(field, values));
  return {
    ...requested,
    folder,
    inputs: [...(requested.inputs ?? []), ...typed],
    secrets: [...secrets, ...vault.typed],
  };
}
