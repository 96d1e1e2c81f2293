import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { RunScreen } from '../screens/run.ts';
import type { Size } from '../terminal.ts';
import { oneLine } from '../text.ts';
import { inOrder, Row, Rule } from './parts.tsx';

const COLOURS = { debug: undefined, info: undefined, warn: 'yellow', error: 'red' };
const SILENCES: Record<string, string> = {
  pending: 'Not started yet.',
  unreached: 'The run never got here.',
  running: 'No output yet.',
};

export function OutputView({ run, size }: { run: RunScreen; size: Size }): ReactNode {
  const { output, controller } = run;
  const row = run.rows[run.at];
  const { label = row?.title, host, delegate = host, item, source, reason } = row?.node ?? {};
  const title = row
    ? `${label}${item === undefined ? '' : ` for ${item}`}${delegate ? ` on ${delegate}` : ''}`
    : 'Output';
  const rows = output.visible({ columns: size.columns - 2, rows: Math.max(0, size.rows - 1) });
  const { dropped } = controller.log;
  const aside = !output.pager.isFollowing
    ? 'scrolled; End follows'
    : dropped > 0
      ? `the first ${dropped} lines are dropped`
      : source;
  const silence = row?.node?.wasDoneEarlier
    ? 'Done in the earlier run.'
    : reason
      ? `Skipped: ${reason}`
      : (SILENCES[row?.status ?? (run.isLive ? 'running' : '')] ?? 'No output.');
  return (
    <Box flexDirection="column" width={size.columns} flexShrink={0}>
      <Rule width={size.columns} title={title} aside={aside && oneLine(aside).slice(-36)} />
      {rows.length === 0 && (
        <Row>
          <Text dimColor>{oneLine(silence)}</Text>
        </Row>
      )}
      {inOrder(
        rows.map(({ line, prefix, text }) => (
          <Row>
            <Text color="blue">{prefix}</Text>
            <Text color={COLOURS[line.level]} dimColor={line.level === 'debug'}>
              {text}
            </Text>
          </Row>
        )),
      )}
    </Box>
  );
}
