import type { Entry } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { hasPreflight } from '../../../../program/preflight.ts';
import type { StoredEntry, StoredProgram } from '../../../../program/procedures.ts';
import { inputsOf, promptsOf, stepsIn } from '../../../../program/walk.ts';
import type { Code } from '../expressions/code.ts';
import { defineGivenInput } from '../given-inputs.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { handlerParts, handlerSettings } from '../steps/handlers.ts';
import { procedureFunction } from '../steps/procedure-name.ts';
import { emitSourceChecks } from '../steps/sources.ts';
import { defineStep, emitSequence, emitSteps } from '../steps/step.ts';
import { quote } from '../words.ts';
import { emitEarlyChecks } from './early-checks.ts';
import { emitNeeds } from './preflight.ts';

/** Gives the name of each entry point's function. */
export function defineEntries(stored: StoredProgram, script: ScenarioPart): string[] {
  const { entries, inputs } = script.program;
  const fileInputs = inputs.map((input) => `0:${defineGivenInput(input, script)}`);
  const functions = stored.entries.map((each, index) => defineEntry(entries[index] as Entry, each, fileInputs, script));
  const names = entries.flatMap(({ name }) => name ?? []);
  const choices = quote(names.length > 0 ? `the entry points are ${names.join(', ')}` : 'it has no public sequences');
  script.define('choose_entry', '', (code) => {
    for (const [index, { name = '' }] of entries.entries())
      code.part(quote(canonicalName(name)), () =>
        code.line(`_entry_point=${functions[index]} _entry_name=${quote(name)}`),
      );
    code.part('*', () => code.line(['no_such_entry', choices, ...names.map(quote)].join(' ')));
  });
  return functions;
}

/** `stored` is the same entry point, with calls in place of the sequences that have become procedures. */
function defineEntry(entry: Entry, stored: StoredEntry, fileInputs: string[], script: ScenarioPart): string {
  const { body } = entry;
  const handlers = Object.entries({ 'on-fail': stored.onFail, finally: stored.finally }).filter(([, steps]) => steps);
  const title = entry.name ? `The entry point ${entry.name}.` : "The scenario's own steps.";
  const name = `entry_${entry.name ?? 'steps'}`;
  return script.define(name, title, (code) => {
    code.part('run', () => {
      if (stored.body.action === 'procedure') code.line(`${procedureFunction(stored.body.procedure)} enter`);
      else emitSequence(stored.body, code);
    });
    for (const [role, steps = []] of handlers) code.part(role, () => emitSteps(steps, code));
    for (const [part, write] of Object.entries(handlerParts(stored, code, (step) => defineStep(step, code))))
      if (write) code.part(part, write);
    code.part('about', () => {
      for (const [setting, words] of Object.entries(handlerSettings(stored)))
        if (words) code.line(`_step_${setting}=${quote(words)}`);
      code.line(`_step_parts=${quote(handlers.map(([role]) => role).join(' '))}`);
      if (body.action === 'sequence' && body.returns) code.line('_has_result=1 _show_data=value_yaml');
    });
    code.part('inputs', () => {
      const inputs = [...fileInputs, ...inputsOf(entry).map((input) => `1:${defineGivenInput(input, script)}`)];
      if (script.program.commandLine?.inputsOnStdin) code.run('read_piped_inputs', ...inputs);
      code.run('settle_inputs', ...inputs);
    });
    code.part('*', () => code.line(`${defineChecks(entry, stored, name, script)} "$@"`));
  });
}

function defineChecks(entry: Entry, stored: StoredEntry, name: string, script: ScenarioPart): string {
  return script.define(`${name}_checks`, 'What is looked at before the first step.', (code) => {
    code.part('takes', () => emitTakes(entry, code));
    code.part('check_early', () => {
      emitEarlyChecks(entry, code);
      if (stepsIn(entry).some(({ sourceIsReady }) => sourceIsReady)) emitSourceChecks(stored.body, code);
    });
    if (hasPreflight(script.program)) code.part('needs', () => emitNeeds(entry, code));
  });
}

/** Accepts a name that this entry point takes a value for, and explains any other. */
function emitTakes(entry: Entry, code: Code): void {
  const { inputs, variables, entries, commandLine } = code.script.program;
  if (commandLine?.ignoresUnknownInputs) return;
  const taken = [...inputs, ...inputsOf(entry), ...promptsOf(entry)];
  const seen = new Set<string>();
  const row = (named: { name: string }[], command: string): void => {
    const fresh = named.map(({ name }) => name).filter((name) => !seen.has(name) && seen.add(name));
    if (fresh.length > 0) code.line(`${fresh.map(quote).join(' | ')}) ${command} ;;`);
  };
  const rows = (): void => {
    row(taken, '');
    row(variables, 'is_defined_variable "$3" "$4"');
    for (const other of entries) row(inputsOf(other), `is_input_of "$3" "$4" ${quote(other.name ?? '')}`);
    code.line(['*) no_such_input "$3" "$4"', ...taken.map(({ written }) => quote(written)), ';;'].join(' '));
  };
  code.block('case $2 in', rows, 'esac');
}
