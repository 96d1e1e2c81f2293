import type { Entry, Input } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { planOf } from '../../../../program/plan.ts';
import { allSteps, inputsOf, topSteps } from '../../../../program/walk.ts';
import type { Code } from '../code.ts';
import { defineInput } from '../inputs.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { emitSequence, emitSteps } from '../steps/step.ts';
import { quote } from '../words.ts';
import { emitLabels, emitRequirements } from './filter.ts';
import { emitPreflight } from './preflight.ts';

export function defineEntries(script: ScenarioPart): void {
  const { entries, inputs } = script.program;
  const fileInputs = inputs.map((input) => `0:${defineInput(input, script)}`);
  const functions = entries.map((entry) => defineEntry(entry, fileInputs, script));
  const names = entries.flatMap(({ name }) => name ?? []);
  const choices = quote(names.length > 0 ? `the entry points are ${names.join(', ')}` : 'it has no public sequences');
  script.define('choose_entry', '', (code) => {
    for (const [index, { name = '' }] of entries.entries())
      code.part(quote(canonicalName(name)), () =>
        code.line(`_entry_point=${functions[index]} _entry_name=${quote(name)}`),
      );
    code.part('*', () => code.line(['no_such_entry', choices, ...names.map(quote)].join(' ')));
  });
}

function defineEntry(entry: Entry, fileInputs: string[], script: ScenarioPart): string {
  const { body } = entry;
  const handlers = Object.entries({ 'on-fail': entry.onFail, finally: entry.finally }).filter(([, steps]) => steps);
  const title = entry.name ? `The entry point ${entry.name}.` : "The scenario's own steps.";
  const name = `entry_${entry.name ?? 'steps'}`;
  return script.define(name, title, (code) => {
    code.part('run', () => (body.action === 'steps' ? emitSteps(body.steps, code) : emitSequence(body, code)));
    for (const [role, steps = []] of handlers) code.part(role, () => emitSteps(steps, code));
    code.part('about', () => {
      code.line(`_step_parts=${quote(handlers.map(([role]) => role).join(' '))}`);
      if (body.action === 'sequence' && body.returns) code.line('_has_result=1 _show_data=value_yaml');
    });
    code.part('inputs', () => {
      const inputs = [...fileInputs, ...inputsOf(entry).map((input) => `1:${defineInput(input, script)}`)];
      if (script.program.commandLine?.inputsOnStdin) code.run('read_piped_inputs', ...inputs);
      code.run('settle_inputs', ...inputs);
    });
    code.part('*', () => code.line(`${defineChecks(entry, name, script)} "$@"`));
  });
}

function defineChecks(entry: Entry, name: string, script: ScenarioPart): string {
  return script.define(`${name}_checks`, 'What is looked at before the first step.', (code) => {
    code.part('takes', () => emitTakes(entry, code));
    code.part('label', () => emitLabels(entry, code));
    code.part('requirements', () => emitRequirements(entry, code));
    code.part('preflight', () => emitPreflight(entry, code));
    code.part('plan', () => code.line(`_r=${quote(JSON.stringify(planOf(entry)))}`));
  });
}

/** Tells the names that a value may be given for from all others. */
function emitTakes(entry: Entry, code: Code): void {
  const { inputs, variables, entries, commandLine } = code.script.program;
  if (commandLine?.ignoresUnknownInputs) return;
  const prompts = [...allSteps(topSteps(entry))].flatMap(({ body }): Input[] =>
    body.action === 'prompt' ? [body.input] : [],
  );
  const taken = [...inputs, ...inputsOf(entry), ...prompts];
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
