import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { changedWord } from '../../../runtime/report/summary.ts';
import { formatDuration } from '../../../values/display.ts';
import { RUN_KINDS, type RunKind } from '../../model/launch/run-kind.ts';
import { statusOf } from '../../model/run/step-status.ts';
import { tallyOf } from '../result.ts';
import type { RunScreen } from '../screens/run.ts';
import type { Size } from '../terminal.ts';
import { shortened, windowStart } from '../text.ts';
import { hintFor } from './control.tsx';
import { FindingRows } from './findings.tsx';
import { OutputView } from './output.tsx';
import { FRAME_ROWS, Frame, type Hint, inOrder, Pane, Pointer, positionIn, Row, ScenarioTitle } from './parts.tsx';
import { questionRows } from './question.tsx';
import { Mark, StepRow } from './step.tsx';

/** From this width on, the output stands beside the tree. */
const WIDE = 130;
/** What the tally leaves to the first row's own text. */
const ALL_STEPS_WIDTH = 17;
const VERDICTS = { ok: 'Done', failed: 'Failed', interrupted: 'Cancelled', refused: 'Not started' };
const VERDICT_COLOURS = { ok: 'green', failed: 'red', interrupted: 'yellow', refused: 'red' };
const MARKS = { ok: 'ok', failed: 'failed', interrupted: 'cancelled', refused: 'failed' } as const;
const AGAIN_HINTS: Partial<Record<RunKind, string>> = {
  check: 'check again',
  run: 'run again',
  'dry-run': 'run again',
};

export function RunView({ run, size }: { run: RunScreen; size: Size }): ReactNode {
  const question = questionRows(run, size);
  const room = { ...size, rows: size.rows - FRAME_ROWS - question.length };
  const { body, position } = findingsPage(run, room) ?? stepsPage(run, room);
  return (
    <Frame
      size={size}
      title={<ScenarioTitle setup={run.setup} kind={run.shown.kind} file="" />}
      status={<Status run={run} />}
      position={position}
      hints={hintsFor(run)}
    >
      {body}
      {inOrder(question)}
    </Frame>
  );
}

interface RunPage {
  body: ReactNode;
  position?: string;
}

function findingsPage({ ending }: RunScreen, { columns, rows }: Size): RunPage | undefined {
  if (!ending?.findings || !ending.isShown) return undefined;
  const { findings } = ending;
  const body = (
    <Pane rows={rows}>
      <FindingRows rows={findings.visible({ columns: columns - 2, rows })} />
    </Pane>
  );
  return { body, position: positionIn(findings.start, rows, findings.count) };
}

function stepsPage(run: RunScreen, size: Size): RunPage {
  const { rows, at } = run;
  const { state } = run.controller;
  const isPlaybook = run.setup.scenario.inventory.kind === 'playbook';
  const room = size.rows;
  const isWide = size.columns >= WIDE;
  const tree = isWide
    ? { columns: Math.floor(size.columns * 0.42), rows: room }
    : { columns: size.columns, rows: Math.min(Math.max(rows.length + 1, Math.floor(room / 3)), Math.ceil(room * 0.6)) };
  const output = isWide
    ? { columns: size.columns - tree.columns - 1, rows: room }
    : { ...size, rows: room - tree.rows };
  const height = Math.max(0, tree.rows - 1);
  const start = windowStart(at >= 0 ? at : busiestRow(run), rows.length, height);
  const tally = [...tallyOf(state)].flatMap(([how, count]) =>
    count > 0 ? `${count} ${how === 'changed' ? changedWord(state) : how}` : [],
  );
  const status = state.result ? MARKS[state.result.status] : 'running';
  const body = (
    <Box flexDirection={isWide ? 'row' : 'column'} height={room} columnGap={1} flexShrink={0} overflowY="hidden">
      <Box width={tree.columns} flexDirection="column" flexShrink={0}>
        <Pane rows={tree.rows}>
          <Row aside={<Text dimColor>{shortened(tally.join(', '), tree.columns - ALL_STEPS_WIDTH)}</Text>}>
            <Pointer isOn={at < 0} />
            <Mark status={status} /> <Text bold={at < 0}>All steps</Text>
          </Row>
          {rows.slice(start, start + height).map((row, index) => (
            <StepRow
              key={row.key}
              row={row}
              isSelected={start + index === at}
              check={state.check}
              namesHost={isPlaybook}
            />
          ))}
        </Pane>
      </Box>
      <OutputView run={run} size={output} />
    </Box>
  );
  return { body, position: positionIn(start, height, rows.length) };
}

/** With nothing selected, the tree follows the work, and then shows where it went wrong. */
function busiestRow({ rows, controller }: RunScreen): number {
  const cause = controller.state.result?.errors[0]?.step?.key;
  if (cause) return rows.findIndex(({ key }) => key === cause);
  const running = rows.findLastIndex(({ status }) => status === 'running');
  return running >= 0 ? running : rows.findLastIndex(({ node }) => node);
}

function Status({ run: { controller, shown } }: { run: RunScreen }): ReactNode {
  const { state, stopping, prompt } = controller;
  const { result } = state;
  const verdicts = shown.kind === 'preflight' ? { ...VERDICTS, ok: 'Ready', refused: 'Not ready' } : VERDICTS;
  const live =
    stopping === 'abandoned' ? 'Giving up' : stopping ? 'Cleaning up' : prompt ? 'Waiting for you' : 'Running';
  const colour = result ? VERDICT_COLOURS[result.status] : live === 'Running' ? 'cyan' : 'yellow';
  return (
    <>
      <Text color={colour} bold>
        {result ? verdicts[result.status] : live}
      </Text>
      <Text dimColor> {formatDuration(result?.durationMs ?? Date.now() - state.startedAt)}</Text>
    </>
  );
}

function hintsFor(run: RunScreen): (Hint | false | undefined)[] {
  const { question, controller, at, resume, ending } = run;
  const cancel: Hint = ['^C', controller.stopping ? 'give up the cleanup' : 'cancel'];
  const hasFailure = run.rows.some(({ node }) => node && statusOf(node) === 'failed');
  const looking: (Hint | false)[] = ending?.isShown
    ? [['↑↓', 'scroll']]
    : [hasFailure && ['f', 'failure'], ['↑↓', 'step'], ['PgUp/PgDn', 'scroll']];
  if (resume)
    return [resume.resumption && ['Enter', 'resume'], ['Esc', 'back'], resume.hosts && ['←→', 'hosts'], ...looking];
  if (question) return [['Enter', 'answer'], hintFor(question.editor.field), cancel, ...looking.slice(1)];
  if (run.isLive) return [cancel, ...looking];
  const wordsFor = (kind: RunKind): string =>
    AGAIN_HINTS[kind] ?? (kind === run.shown.kind ? 'look again' : RUN_KINDS[kind].label.toLowerCase());
  return [
    ['q', 'quit'],
    ...[...run.nextRuns].map(([key, kind]): Hint => [key, wordsFor(kind)]),
    run.canResume && (at < 0 ? ['s', 'resume'] : ['S', 'resume here']),
    ending?.findings && ['Tab', ending.isShown ? 'steps' : 'details'],
    ['e', 'edit'],
    ['n', 'other file'],
    ...looking,
  ];
}
