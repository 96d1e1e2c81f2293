import { Text } from 'ink';
import type { ReactNode } from 'react';
import { formatBytes, formatDuration } from '../../../values/display.ts';
import { elapsedMs, type StepState } from '../../model/run/run-state.ts';
import { changeOf, countText, type ShownStatus, statusOf, wordFor } from '../../model/run/step-status.ts';
import type { TreeRow } from '../../model/run/tree.ts';
import { oneLine, shortened } from '../text.ts';
import { Pointer, Row } from './parts.tsx';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR_CELLS = 12;
const LONGEST_HOST = 20;

const MARKS: Record<Exclude<ShownStatus, 'running'>, [string, string?]> = {
  ok: ['✓', 'green'],
  earlier: ['✓'],
  partial: ['◐', 'yellow'],
  failed: ['✗', 'red'],
  allowed: ['!', 'yellow'],
  cancelled: ['■', 'yellow'],
  planned: ['◇', 'yellow'],
  skipped: ['–'],
  pending: ['○'],
  unreached: ['·'],
};

export function Mark({ status }: { status: ShownStatus }): ReactNode {
  if (status === 'running') return <Text color="cyan">{SPINNER[Math.floor(Date.now() / 100) % SPINNER.length]}</Text>;
  const [sign, colour] = MARKS[status];
  return (
    <Text color={colour} dimColor={!colour}>
      {sign}
    </Text>
  );
}

interface StepRowProps {
  row: TreeRow;
  isSelected: boolean;
  check?: true;
  /** A playbook's task that has one host has no row for that host. */
  namesHost: boolean;
}

export function StepRow({ row, isSelected, check, namesHost }: StepRowProps): ReactNode {
  const { depth, title, role, status, node, count } = row;
  const hasRun = node !== undefined && status !== 'skipped';
  const time = hasRun && status !== 'planned' ? formatDuration(elapsedMs(node, Date.now())) : '';
  return (
    <Row
      aside={
        <>
          {count && <Text color="yellow">{`${countText(count)}  `}</Text>}
          {node && <Note node={node} check={check} />}
          <Text dimColor>{(status === 'unreached' ? 'not run' : time).padStart(7)}</Text>
        </>
      }
    >
      <Pointer isOn={isSelected} />
      {'  '.repeat(Math.min(depth + 1, 10))}
      <Mark status={node ? statusOf(node) : status} /> {role !== 'step' && <Text color="yellow">{role}: </Text>}
      {namesHost && node?.host && title === node.label && (
        <Text color="blue">{shortened(oneLine(node.host), LONGEST_HOST)} │ </Text>
      )}
      <Text bold={isSelected} dimColor={!hasRun && !isSelected}>
        {oneLine(title)}
      </Text>
    </Row>
  );
}

function Note({ node, check }: { node: StepState; check?: true }): ReactNode {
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
  const [shown, change] = [statusOf(node), changeOf(node, { check })];
  if (shown === 'cancelled') return <Text color="yellow">{wordFor(shown)}</Text>;
  if (status === 'failed' && exitCode) return <Text color={allowed ? 'yellow' : 'red'}>exit {exitCode}</Text>;
  if (change === 'rolled back') return <Text color="magenta">{change}</Text>;
  if (change === 'unchanged') return <Text dimColor>{change}</Text>;
  if (change) return <Text color="yellow">{transfer ? `${formatBytes(transfer.bytes)}, ${change}` : change}</Text>;
  return status === 'skipped' && <Text dimColor>{wordFor(shown)}</Text>;
}
