import type { Program } from '../../../program/index.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import type { OpenedScenario } from '../../model/scenario.ts';
import type { Choice } from '../api.ts';
import type { Rehearsal } from './rehearsal.ts';

/** A scenario with its form filled in. */
export interface FilledScenario {
  choice: Choice;
  scenario: OpenedScenario;
  program: Program;
  options: RunOptions;
  rehearsal: Rehearsal;
  /** All of the command line's inputs, those that replace a defined variable too. */
  given: GivenInput[];
}
