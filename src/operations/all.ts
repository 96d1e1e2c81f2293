import type { Operation } from './definition.ts';
import * as byName from './index.ts';

export type OperationName = keyof typeof byName;

export const OPERATIONS: Record<OperationName, Operation> = { ...byName };

export const isOperationName = (name: string): name is OperationName => Object.hasOwn(OPERATIONS, name);

/** Throws for a name that no compiled Program can hold. */
export function operationNamed(name: string): Operation {
  if (isOperationName(name)) return OPERATIONS[name];
  throw new Error(`there is no operation named ${name}`);
}
