import { type Static, Type } from '@sinclair/typebox';
import {
  choice,
  data,
  dataTableOf,
  either,
  type FieldsOf,
  flag,
  listOf,
  oneOrMore,
  reference,
  table,
  text,
} from './parts.ts';

const type = choice(
  ['string', 'integer', 'number', 'boolean', 'path', 'list', 'object', 'any'],
  'What kind of value it is; string by default.',
);

const plainFields = {
  type,
  label: text('What a form or prompt calls it.'),
  description: text('Shown by --help.'),
  default: data('The value when none is given; a template.'),
  optional: flag('It may be left unset.'),
  choices: listOf(text(), 'The only values allowed.'),
  pattern: text('A regular expression that the whole value must match.'),
  min: Type.Number({ description: 'The least number, or the least length.' }),
  max: Type.Number({ description: 'The greatest number, or the greatest length.' }),
  secret: flag('Masked in all that is shown or saved.'),
  read_only: flag('Locked in forms.'),
  file_picker: flag('Forms offer a file browser.'),
};

const command = oneOrMore(text(), 'Prints the value. It runs on this machine, when no value is given.');

export interface InputDocument extends FieldsOf<typeof plainFields> {
  command?: Static<typeof command>;
  items?: string | InputDocument;
  properties?: Record<string, string | InputDocument>;
}

export const input = reference<InputDocument>('input');

export const inputFields = {
  ...plainFields,
  items: either([type, input], 'The type of the items of a list.'),
  properties: dataTableOf(either([type, input]), 'The fields of an object.'),
};

export const inputDefinition = table({ ...inputFields, command });
