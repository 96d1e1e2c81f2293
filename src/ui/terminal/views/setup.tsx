import { Text } from 'ink';
import type { ReactNode } from 'react';
import stringWidth from 'string-width';
import { RUN_KINDS } from '../../model/launch/run-kind.ts';
import type { FieldEditor } from '../editors/field.ts';
import { errorLines } from '../error-lines.ts';
import type { Setup } from '../screens/setup.ts';
import type { Size } from '../terminal.ts';
import { oneLine, shortPath, windowStart, wrap, wrapWords } from '../text.ts';
import { Control, hintFor } from './control.tsx';
import { hostRows } from './hosts.tsx';
import {
  FRAME_ROWS,
  Frame,
  type Hint,
  Hints,
  inOrder,
  Pane,
  Pointer,
  positionIn,
  Row,
  Rule,
  ScenarioTitle,
} from './parts.tsx';

const ABOUT_ROWS = 2;

export function SetupView({ setup, size }: { setup: Setup; size: Size }): ReactNode {
  const { scenario, focused, notice } = setup;
  const { rows, at } = formRows(setup, size.columns);
  const otherRuns = otherRunsOf(setup);
  const room = size.rows - FRAME_ROWS - (setup.entry || notice ? ABOUT_ROWS : 0) - Number(otherRuns.length > 0);
  const hasDiagnostics = scenario.diagnostics.length > 0;
  const kept = scenario.program ? Math.min(scenario.diagnostics.length + 1, 3) : Math.ceil(room / 2);
  const height = hasDiagnostics ? Math.min(rows.length + 1, room - kept) : room;
  const start = windowStart(at, rows.length, height);
  const file = oneLine(shortPath(scenario.file));
  const about = wrapWords(notice ?? focused?.field.description ?? '', size.columns - 2).slice(0, ABOUT_ROWS);
  return (
    <Frame
      size={size}
      title={<ScenarioTitle setup={setup} kind={setup.mainKind} file={file} />}
      status={scenario.program && file.length < size.columns / 3 && <Text dimColor>{file}</Text>}
      position={start + height < rows.length ? 'more below' : start > 0 ? 'more above' : undefined}
      hints={[
        mainHint(setup),
        ['Esc', 'quit'],
        focused && hintFor(focused.field),
        setup.editors.length > 1 && ['↑↓', 'move'],
        setup.switches.length > 0 && ['^D', 'dry run'],
        ['^O', 'other file'],
        setup.entry && ['^R', 'reload'],
      ]}
    >
      <Pane rows={height}>{inOrder(rows.slice(start, start + height))}</Pane>
      {hasDiagnostics && <Diagnostics setup={setup} size={{ ...size, rows: room - height }} />}
      {inOrder(
        [...Array(ABOUT_ROWS - about.length).fill(''), ...about].map((line) => (
          <Row>
            <Text color={notice && 'red'} dimColor={!notice}>
              {line}
            </Text>
          </Row>
        )),
      )}
      {otherRuns.length > 0 && <Hints hints={otherRuns} columns={size.columns} />}
    </Frame>
  );
}

function mainHint({ inventory, entry, mainKind }: Setup): Hint {
  if (inventory.isUnread) return ['Enter', 'read'];
  if (!entry) return ['^R', 'reload'];
  return ['Enter', mainKind === 'dry-run' ? 'run' : RUN_KINDS[mainKind].label.toLowerCase()];
}

const otherRunsOf = ({ stopped, looks }: Setup): Hint[] => [
  ...(stopped ? [['^S', 'stopped run'] satisfies Hint] : []),
  ...looks.map(([letter, kind]): Hint => [`^${letter.toUpperCase()}`, RUN_KINDS[kind].label.toLowerCase()]),
];

/** The groups of the form with a blank row between, and the row of the cursor. */
function formRows(setup: Setup, columns: number): { rows: ReactNode[]; at: number } {
  const { editors, focused, choosers, inventory, inputs, switches, scenario } = setup;
  const labelOf = ({ field }: FieldEditor): string => wrap(oneLine(field.label), Math.floor(columns / 3))[0] ?? '';
  const margin = Math.max(0, ...editors.map((editor) => stringWidth(labelOf(editor)))) + 4;
  const width = columns - margin - 4;
  const description = scenario.program?.description;
  const rows: ReactNode[] = (description ? wrapWords(description, columns - 4).slice(0, 3) : []).map((line) => (
    <Row>{`  ${line}`}</Row>
  ));
  let at = 0;
  const inventories = inventory.editors;
  for (const group of [choosers, inventories, inputs, switches]) {
    for (const [index, editor] of group.entries()) {
      const [isFocused, label] = [editor === focused, labelOf(editor)];
      if (index === 0) rows.push(<Row />);
      if (isFocused) at = rows.length;
      rows.push(
        <Row>
          <Pointer isOn={isFocused} />
          <Text bold={isFocused}>{label}</Text>
          <Text color="yellow">
            {(editor.field.required && group === inputs ? ' *' : '').padEnd(margin - stringWidth(label))}
          </Text>
          <Control {...{ editor, isFocused, width }} />
        </Row>,
      );
      for (const line of editor.shownProblem ? wrapWords(editor.shownProblem, width).slice(0, 2) : [])
        rows.push(
          <Row>
            <Text color="red">{' '.repeat(margin + 2) + line}</Text>
          </Row>,
        );
    }
    if (group === inventories) rows.push(...hostRows(inventory, scenario.inventory, margin + 2));
  }
  if (rows.length === 0) rows.push(<Row>Mend the file, then press Ctrl+R.</Row>);
  return { rows, at };
}

function Diagnostics({ setup, size }: { setup: Setup; size: Size }): ReactNode {
  const { diagnostics, program } = setup.scenario;
  const lines = program
    ? diagnostics.map(({ file, line, message }) => oneLine(`${file}:${line}: ${message}`))
    : diagnostics.flatMap((each) => (each.severity === 'error' ? errorLines(each, size.columns - 2) : []));
  const height = size.rows - 1;
  setup.scrolled = Math.max(0, Math.min(setup.scrolled, lines.length - height));
  const position = positionIn(setup.scrolled, height, lines.length);
  const colourOf = (line: string): string | undefined =>
    program ? 'yellow' : line.startsWith('error') ? 'red' : undefined;
  return (
    <Pane rows={size.rows}>
      <Rule
        width={size.columns}
        title={program ? 'Warnings' : 'This scenario cannot run'}
        aside={position && `PgUp/PgDn ${position}`}
      />
      {inOrder(
        lines.slice(setup.scrolled, setup.scrolled + height).map((line) => (
          <Row>
            <Text color={colourOf(line)}>{line}</Text>
          </Row>
        )),
      )}
    </Pane>
  );
}
