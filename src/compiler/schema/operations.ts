import type { TSchema } from '@sinclair/typebox';
import { OPERATIONS, type OperationName } from '../../operations/all.ts';
import type { Operation, OperationField } from '../../operations/definition.ts';
import { condition, quantity, table, text } from './parts.ts';

export const sudo = condition('True to act as root, or the name of another user.');

/** Any of them may be a template, so their values are judged when lowering. */
function fieldSchema({ type, help, choices }: OperationField): TSchema {
  if (type === 'boolean') return condition(help);
  if (type === 'mode') return quantity(help);
  return choices ? { ...text(help), examples: choices } : text(help);
}

const fieldsOf = ({ fields }: Operation): Record<string, TSchema> => ({
  ...Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldSchema(field)])),
  sudo,
});

const alwaysRequired = ({ fields }: Operation): string[] =>
  Object.entries(fields).flatMap(([name, { required, onlyWith }]) => (required && !onlyWith ? [name] : []));

const forEachOperation = <Result>(make: (operation: Operation) => Result): Record<OperationName, Result> =>
  Object.fromEntries(Object.entries(OPERATIONS).map(([name, operation]) => [name, make(operation)])) as Record<
    OperationName,
    Result
  >;

export const operationFields = forEachOperation(fieldsOf);

export const inlineOperations = forEachOperation((operation) =>
  table(fieldsOf(operation), operation.summary, alwaysRequired(operation)),
);
