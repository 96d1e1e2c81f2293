import type { Program } from '../../../program/index.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import type { InputField } from '../../model/form/field.ts';
import type { Rehearsal } from '../../model/form/rehearsal.ts';
import type { OpenedScenario } from '../../model/scenario/scenario.ts';
import type { Choice } from '../api.ts';

/** A scenario with its form filled in. */
export interface FilledScenario {
  choice: Choice;
  scenario: OpenedScenario;
  program: Program;
  fields: InputField[];
  options: RunOptions;
  rehearsal: Rehearsal;
  /** All of the command line's inputs, those that replace a defined variable too. */
  given: GivenInput[];
}
