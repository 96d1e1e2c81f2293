import type { PromptAction } from '../../../../program/index.ts';
import { defineInput } from '../inputs.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<PromptAction> = ({ input }, code) => code.run('run_prompt', defineInput(input, code.script));
