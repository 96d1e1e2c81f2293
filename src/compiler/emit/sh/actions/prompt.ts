import type { PromptAction } from '../../../../program/index.ts';
import type { Emit } from '../code.ts';
import { defineInput } from '../inputs.ts';

export const emit: Emit<PromptAction> = ({ input }, code) => code.run('run_prompt', defineInput(input, code.script));
