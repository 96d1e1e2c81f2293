import { Text } from 'ink';
import type { ReactNode } from 'react';
import { formatBytes, formatDuration } from '../../../values/display.ts';
import { elapsedMs, type StepState } from '../../model/run-state.ts';
import type { RowStatus, TreeRow } from '../../model/tree.ts';
import { oneLine } from '../text.ts';
import { Pointer, Row } from './parts.tsx';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR_CELLS = 12;

const MARKS: Record<Exclude<RowStatus, 'running'>, [string, string?]> = {
  ok: ['✓', 'green'],
  failed: ['✗', 'red'],
  planned: ['◇', 'yellow'],
  skipped: ['–'],
  pending: ['○'],
  unreached: ['·'],
};

export function Mark({ status, allowed }: { status: RowStatus; allowed?: boolean }): ReactNode {
  if (status === 'running') return <Text color="cyan">{SPINNER[Math.floor(Date.now() / 100) % SPINNER.length]}</Text>;
  const [sign, colour] = allowed ? ['!', 'yellow'] : MARKS[status];
  return (
    <Text color={colour} dimColor={!colour}>
      {sign}
    </Text>
  );
}

export function StepRow({ row, isSelected }: { row: TreeRow; isSelected: boolean }): ReactNode {
  const { depth, title, role, status, node } = row;
  const hasRun = node !== undefined && status !== 'skipped';
  const time = hasRun && status !== 'planned' ? formatDuration(elapsedMs(node, Date.now())) : '';
  return (
    <Row
      aside={
        <>
          {node && <Note node={node} />}
          <Text dimColor>{(status === 'unreached' ? 'not run' : time).padStart(7)}</Text>
        </>
      }
    >
      <Pointer isOn={isSelected} />
      {'  '.repeat(Math.min(depth + 1, 10))}
      <Mark status={status} allowed={node?.allowed} /> {role !== 'step' && <Text color="yellow">{role}: </Text>}
      <Text bold={isSelected} dimColor={!hasRun && !isSelected}>
        {oneLine(title)}
      </Text>
    </Row>
  );
}

function Note({ node }: { node: StepState }): ReactNode {
  const { status, transfer, retry, exitCode, allowed } = node;
  if (status === 'running' && transfer) {
    const { bytes, total } = transfer;
    const filled = total ? Math.min(BAR_CELLS, Math.round((bytes / total) * BAR_CELLS)) : 0;
    const bar = total ? (
      <>
        <Text color="cyan">{'█'.repeat(filled)}</Text>
        <Text dimColor>{'░'.repeat(BAR_CELLS - filled)}</Text>{' '}
      </>
    ) : null;
    return (
      <>
        {bar}
        {formatBytes(bytes)}
        {total ? ` of ${formatBytes(total)}` : ''}
      </>
    );
  }
  if (status === 'running' && retry)
    return (
      <Text color="yellow">
        attempt {retry.attempt} of {retry.attempts}
      </Text>
    );
  if (status === 'failed' && exitCode) return <Text color={allowed ? 'yellow' : 'red'}>exit {exitCode}</Text>;
  if (status === 'skipped') return <Text dimColor>skipped</Text>;
  return <Text dimColor>{status === 'ok' && transfer && node.changed ? formatBytes(transfer.bytes) : ''}</Text>;
}
