import type { TableNode } from '../../../../files/documents/node.ts';

/** Whether it is a plan for Plexr's program, and not one in the format of commands that only its manual has. */
export const hasExecutors = ({ fields: { steps } }: TableNode): boolean =>
  steps?.kind === 'list' && steps.items.some((step) => step.kind === 'table' && step.keys.has('executor'));
