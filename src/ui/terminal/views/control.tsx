import { Text } from 'ink';
import type { ReactNode } from 'react';
import stringWidth from 'string-width';
import { type Control as ControlKind, type InputField, tickedIn } from '../../model/form/field.ts';
import { type FieldEditor, optionName } from '../editors/field.ts';
import { around } from '../editors/line.ts';
import { oneLine } from '../text.ts';
import { type Hint, inOrder } from './parts.tsx';

interface ControlProps {
  editor: FieldEditor;
  isFocused: boolean;
  width: number;
}

const EXAMPLES: Partial<Record<ControlKind, string>> = {
  list: 'like a, b, c',
  json: 'like {"key": "value"}',
  number: 'a number',
  path: 'a path',
};

export function Control(props: ControlProps): ReactNode {
  const { field, text } = props.editor;
  if (field.readOnly) return <Text dimColor>{oneLine(text || (field.fallback ?? ''))} (read-only)</Text>;
  if (field.control === 'toggle')
    return <Text color={props.isFocused ? 'cyan' : undefined}>{text === 'true' ? '[x] yes' : '[ ] no'}</Text>;
  return field.control === 'choice' || field.control === 'choices' ? <Options {...props} /> : <Line {...props} />;
}

export function hintFor({ control, readOnly }: InputField): Hint | undefined {
  const hints: Partial<Record<ControlKind, Hint>> = {
    path: ['^B', 'browse'],
    toggle: ['Space', 'switch'],
    choice: ['←→', 'choose'],
    choices: ['←→ Space', 'tick'],
  };
  return readOnly ? undefined : hints[control];
}

function Line({ editor, isFocused, width }: ControlProps): ReactNode {
  const { field, text } = editor;
  const shown = (grapheme: string): string => (field.secret ? '•' : oneLine(grapheme.replace('\n', '↵')));
  const [before = [], after = []] = around(editor).map((side) => side.map(shown));
  const hint = text === '' && (
    <Text dimColor>
      {oneLine([field.fallback ?? (field.required && 'required'), EXAMPLES[field.control]].filter(Boolean).join('; '))}
    </Text>
  );
  if (!isFocused) return hint || [...before, ...after].join('');
  const fitting = before.slice(-width);
  while (fitting.length > 0 && stringWidth(fitting.join('')) > width - 4) fitting.shift();
  return (
    <>
      {fitting.length < before.length && '…'}
      {fitting.join('')}
      <Text inverse>{after[0] ?? ' '}</Text>
      {hint || after.slice(1, width).join('')}
    </>
  );
}

/** Side by side, from far enough along that the current one shows. */
function Options({ editor, isFocused, width }: ControlProps): ReactNode {
  const { field, options, text } = editor;
  const isMany = field.control === 'choices';
  const chosen = isMany ? tickedIn(field, text) : [text];
  const at = isMany ? editor.option : options.indexOf(text);
  const [on, off] = isMany ? ['[x]', '[ ]'] : ['●', '○'];
  const labels = options.map((option) => `${chosen.includes(option) ? on : off} ${oneLine(optionName(field, option))}`);
  let first = 0;
  while (first < at && stringWidth(labels.slice(first, at + 1).join('  ')) > width - 5) first++;
  const cells = options.map((option, index) => (
    <Text>
      {index > first && '  '}
      <Text
        color={isFocused && index === at ? 'cyan' : undefined}
        underline={isFocused && isMany && index === at}
        dimColor={!chosen.includes(option) && !isFocused}
      >
        {labels[index]}
      </Text>
    </Text>
  ));
  return (
    <>
      {first > 0 && '… '}
      {inOrder(cells.slice(first, first + width))}
    </>
  );
}
