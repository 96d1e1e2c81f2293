import { Text } from 'ink';
import type { ReactNode } from 'react';
import type { FieldEditor } from '../editors/field.ts';
import type { ResumePanel } from '../screens/resume.ts';
import type { RunScreen } from '../screens/run.ts';
import type { Size } from '../terminal.ts';
import { oneLine, withHelp, wrapWords } from '../text.ts';
import { Control } from './control.tsx';
import { FRAME_ROWS, Pointer, Row, Rule } from './parts.tsx';

type Paragraph = [text: string | undefined, colour?: string];

/** The open question or notice, if there is one. It may push all else off the screen: a fingerprint has to be seen whole. */
export function questionRows(run: RunScreen, size: Size): ReactNode[] {
  const { question, notice, resume } = run;
  if (resume) return resumeRows(resume, run, size);
  if (!question) return notice ? panel('Not started', [[notice, 'yellow']], size) : [];
  const { prompt, editor } = question;
  const { label, description } = editor.field;
  const text = 'confirm' in prompt ? prompt.confirm : [label, description].filter(Boolean).join('\n');
  const problem = editor.shownProblem ?? ('problem' in prompt ? prompt.problem : undefined);
  return [
    ...panel(prompt.where ? `Question for ${prompt.where}` : 'Question', [[text, 'yellow']], size),
    controlRow(editor, size),
    ...(problem ? [textRow(`  ${oneLine(problem)}`, 'red')] : []),
  ];
}

function resumeRows({ preview, hosts, choices, resumption }: ResumePanel, run: RunScreen, size: Size): ReactNode[] {
  const from = resumption?.from && run.rows[run.at]?.node?.label;
  const title = resumption?.from ? `Resume from ${from ?? run.rows[run.at]?.title}` : 'Resume where it stopped';
  const advice: Paragraph = choices.needsFrom
    ? ['A cleanup has run, and may have undone earlier steps. Choose the step to start from with ↑↓.', 'yellow']
    : ['To start from another step, choose it with ↑↓.'];
  const paragraphs: Paragraph[] = [
    [preview?.line],
    ...(preview?.refusals ?? []).map((each): Paragraph => [`This will be refused: ${withHelp(each)}`, 'red']),
    ...(preview?.warnings ?? []).map((warning): Paragraph => [`Warning: ${warning}`, 'yellow']),
    ...(choices.steps.length > 0 ? [advice] : []),
  ];
  return [...panel(resumption ? title : 'Resume', paragraphs, size), ...(hosts ? [controlRow(hosts, size)] : [])];
}

const panel = (title: string, paragraphs: Paragraph[], { columns, rows }: Size): ReactNode[] => [
  <Rule width={columns} title={title} />,
  ...paragraphs
    .flatMap(([text, colour]) => (text ? wrapWords(text, columns - 2).map((line) => textRow(line, colour)) : []))
    .slice(0, rows - FRAME_ROWS - 3),
];

const textRow = (text: string, colour?: string): ReactNode => (
  <Row>
    <Text color={colour}>{text}</Text>
  </Row>
);

const controlRow = (editor: FieldEditor, { columns }: Size): ReactNode => (
  <Row>
    <Pointer isOn />
    <Control editor={editor} isFocused width={columns - 4} />
  </Row>
);
