import type { TSchema } from '@sinclair/typebox';
import { OPERATIONS, type OperationName } from '../../operations/all.ts';
import type { Operation, OperationField } from '../../operations/definition.ts';
import { condition, either, flag, listOf, oneOrMore, quantity, table, text } from './parts.ts';

export const sudo = condition('True to act as root, or the name of another user.');

const sourceOptions = {
  exclude: oneOrMore(text(), 'Globs to leave out of the local source.'),
  embed: flag('Whether a bundle carries the local source.'),
};

/** Any of them may be a template, so their values are judged when lowering. */
function fieldSchema({ type, help, choices, keys }: OperationField): TSchema {
  if (keys) return table(Object.fromEntries(Object.entries(keys).map(([key, about]) => [key, text(about)])), help);
  if (type === 'boolean') return condition(help);
  if (type === 'mode' || type === 'permissions' || type === 'integer' || type === 'duration') return quantity(help);
  if (type === 'list') return oneOrMore(text(), help);
  return choices ? { ...text(help), examples: choices } : text(help);
}

const fieldsOf = ({ fields }: Operation): Record<string, TSchema> => ({
  ...Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldSchema(field)])),
  ...(Object.values(fields).some(({ type }) => type === 'source') ? sourceOptions : {}),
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

function inlineSchema(operation: Operation): TSchema {
  const { fields, shortForm, summary } = operation;
  const short = shortForm && fields[shortForm];
  if (!short) return table(fieldsOf(operation), summary, alwaysRequired(operation));
  const shortForms = short.type === 'list' ? [text(), listOf(text())] : [text()];
  return either([...shortForms, table(fieldsOf(operation), undefined, alwaysRequired(operation))], summary);
}

export const inlineOperations = forEachOperation(inlineSchema);
