import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { formatDuration } from '../../../values/display.ts';
import { tallyOf } from '../result.ts';
import type { RunScreen } from '../screens/run.ts';
import type { Size } from '../terminal.ts';
import { windowStart } from '../text.ts';
import { hintFor } from './control.tsx';
import { OutputView, questionRows } from './output.tsx';
import { FRAME_ROWS, Frame, type Hint, inOrder, Pane, Pointer, positionIn, Row, ScenarioTitle } from './parts.tsx';
import { Mark, StepRow } from './step.tsx';

/** From this width on, the output stands beside the tree. */
const WIDE = 130;
const VERDICTS = { ok: 'Done', failed: 'Failed', interrupted: 'Cancelled', refused: 'Not started' };

export function RunView({ run, size }: { run: RunScreen; size: Size }): ReactNode {
  const { rows, at } = run;
  const question = questionRows(run, size);
  const room = size.rows - FRAME_ROWS - question.length;
  const isWide = size.columns >= WIDE;
  const tree = isWide
    ? { columns: Math.floor(size.columns * 0.42), rows: room }
    : { columns: size.columns, rows: Math.min(Math.max(rows.length + 1, Math.floor(room / 3)), Math.ceil(room * 0.6)) };
  const output = isWide
    ? { columns: size.columns - tree.columns - 1, rows: room }
    : { ...size, rows: room - tree.rows };
  const height = Math.max(0, tree.rows - 1);
  const start = windowStart(at >= 0 ? at : busiestRow(run), rows.length, height);
  const tally = [...tallyOf(run.controller.state)].flatMap(([how, count]) => (count > 0 ? `${count} ${how}` : []));
  const status = run.controller.state.result?.status;
  return (
    <Frame
      size={size}
      title={<ScenarioTitle setup={run.setup} file="" />}
      status={<Status run={run} />}
      position={positionIn(start, height, rows.length)}
      hints={hintsFor(run)}
    >
      <Box flexDirection={isWide ? 'row' : 'column'} height={room} columnGap={1} flexShrink={0} overflowY="hidden">
        <Box width={tree.columns} flexDirection="column" flexShrink={0}>
          <Pane rows={tree.rows}>
            <Row aside={<Text dimColor>{tally.join(', ')}</Text>}>
              <Pointer isOn={at < 0} />
              <Mark status={status === undefined ? 'running' : status === 'ok' ? 'ok' : 'failed'} />{' '}
              <Text bold={at < 0}>All steps</Text>
            </Row>
            {rows.slice(start, start + height).map((row, index) => (
              <StepRow key={row.key} row={row} isSelected={start + index === at} />
            ))}
          </Pane>
        </Box>
        <OutputView run={run} size={output} />
      </Box>
      {inOrder(question)}
    </Frame>
  );
}

/** With nothing selected, the tree follows the work, and then shows where it went wrong. */
function busiestRow({ rows, controller }: RunScreen): number {
  const cause = controller.state.result?.errors[0]?.step?.key;
  if (cause) return rows.findIndex(({ key }) => key === cause);
  const running = rows.findLastIndex(({ status }) => status === 'running');
  return running >= 0 ? running : rows.findLastIndex(({ node }) => node);
}

function Status({ run: { controller } }: { run: RunScreen }): ReactNode {
  const { state, stopping, prompt } = controller;
  const { result } = state;
  const live =
    stopping === 'abandoned' ? 'Giving up' : stopping ? 'Cleaning up' : prompt ? 'Waiting for you' : 'Running';
  const colour = result ? (result.status === 'ok' ? 'green' : 'red') : live === 'Running' ? 'cyan' : 'yellow';
  return (
    <>
      <Text color={colour} bold>
        {result ? VERDICTS[result.status] : live}
      </Text>
      <Text dimColor> {formatDuration(result?.durationMs ?? Date.now() - state.startedAt)}</Text>
    </>
  );
}

function hintsFor(run: RunScreen): (Hint | false | undefined)[] {
  const { question, controller, at } = run;
  const cancel: Hint = ['^C', controller.stopping ? 'give up the cleanup' : 'cancel'];
  const hasFailure = run.rows.some(({ status, node }) => status === 'failed' && !node?.allowed);
  const looking: Hint[] = [
    ['↑↓', 'step'],
    ['PgUp/PgDn', 'scroll'],
  ];
  if (question) return [['Enter', 'answer'], hintFor(question.editor.field), cancel, ...looking];
  if (run.isLive) return [cancel, ...looking, hasFailure && ['f', 'failure']];
  return [
    ['q', 'quit'],
    ['r', 'run again'],
    controller.state.result?.resume && (at < 0 ? ['s', 'resume'] : ['S', 'resume here']),
    ['e', 'edit'],
    ['n', 'other file'],
    hasFailure && ['f', 'failure'],
    ...looking,
  ];
}
