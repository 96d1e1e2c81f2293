import library from '#host/operations/library.sh';
import { quoteWord } from '../values/render-script.ts';
import { describeCondition, type Operation, type OperationField } from './definition.ts';

/** A host's session keeps each by its name, so that it is sent once. */
export interface OperationScript {
  name: string;
  code: string;
}

export const LIBRARY_SCRIPT: OperationScript = { name: 'operations', code: library };

/** The operation's own code, after the lines that check the values which only the run knew. */
export function scriptOf(name: string, { fields, scripts = {}, code }: Operation): OperationScript {
  const declared = Object.entries(fields).filter(([, { editsText }]) => !editsText);
  const lines = [
    ...declared.map(([field, { type, choices = [] }]) => call('take_field', field, type, ...choices)),
    ...declared.flatMap(([field, { range }]) => (range ? [call('within_range', field, ...range.map(String))] : [])),
    ...declared.flatMap(([field, rules]) => conditionCheck(field, rules)),
    ...Object.entries(scripts).map(([variable, script]) => `${variable}=${quoteWord(script)}`),
    code,
  ];
  return { name: `operation_${name}`, code: lines.join('\n') };
}

function conditionCheck(name: string, { onlyWith, required }: OperationField): string[] {
  if (!onlyWith) return [];
  const need = required ? 'required' : 'optional';
  return [call('only_with', name, need, describeCondition(onlyWith), onlyWith.field, ...onlyWith.values)];
}

const call = (...words: string[]): string => words.map(quoteWord).join(' ');
