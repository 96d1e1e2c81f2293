import type { Action } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';

/** Writes the `run` part of a step that has this action. */
export type Emit<Kind extends Action> = (action: Kind, code: Code) => void;
