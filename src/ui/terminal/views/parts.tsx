import { Box, Text } from 'ink';
import { createElement, Fragment, type ReactNode } from 'react';
import type { RunKind } from '../../model/launch/run-kind.ts';
import type { Setup } from '../screens/setup.ts';
import type { Size } from '../terminal.ts';
import { oneLine } from '../text.ts';

/** A key, and what it does. */
export type Hint = [string, string];

/** The rows that a frame keeps for itself: the title, two rules and the keys. */
export const FRAME_ROWS = 4;

/** Rows are known by their place alone, so they are given as children and need no keys. */
export const inOrder = (nodes: ReactNode[]): ReactNode => createElement(Fragment, null, ...nodes);

/** One line: what does not fit is cut from `children`, never from `aside`. */
export function Row({ children, aside }: { children?: ReactNode; aside?: ReactNode }): ReactNode {
  return (
    <Box height={1} flexShrink={0} paddingX={1} columnGap={2}>
      <Box flexGrow={1} flexBasis={0}>
        <Text wrap="truncate-end">{children}</Text>
      </Box>
      {aside ? (
        <Box flexShrink={0}>
          <Text>{aside}</Text>
        </Box>
      ) : null}
    </Box>
  );
}

export function Rule({ width, title, aside }: { width: number; title?: string; aside?: string }): ReactNode {
  return (
    <Box height={1} flexShrink={0} width={width}>
      {title ? (
        <Text wrap="truncate-end">
          <Text dimColor>─</Text> <Text bold>{oneLine(title)}</Text>{' '}
        </Text>
      ) : null}
      <Box
        flexGrow={1}
        borderStyle="single"
        borderDimColor
        borderBottom={false}
        borderLeft={false}
        borderRight={false}
      />
      {aside ? (
        <Box flexShrink={0}>
          <Text dimColor> {aside} ─</Text>
        </Box>
      ) : null}
    </Box>
  );
}

export const Pointer = ({ isOn }: { isOn: boolean }): ReactNode => (
  <Text color="cyan" bold>
    {isOn ? '› ' : '  '}
  </Text>
);

export const Pane = ({ rows, children }: { rows: number; children?: ReactNode }): ReactNode => (
  <Box flexDirection="column" height={rows} flexShrink={0} overflowY="hidden">
    {children}
  </Box>
);

interface FrameProps {
  size: Size;
  title: ReactNode;
  status?: ReactNode;
  /** Where the window stands in a long list. */
  position?: string;
  hints: (Hint | false | undefined)[];
  children: ReactNode;
}

/** The last are left out when the window is narrow. */
export function Hints({ hints, columns }: { hints: FrameProps['hints']; columns: number }): ReactNode {
  const given = hints.filter((hint) => Array.isArray(hint));
  const widthOf = (some: Hint[]): number => some.map((hint) => hint.join(' ')).join('  ').length;
  const fitting = given.filter((_, index) => widthOf(given.slice(0, index + 1)) <= columns - 2);
  return (
    <Row>
      {inOrder(
        fitting.map(([key, does], index) => (
          <Text>
            {index > 0 && '  '}
            <Text color="cyan" bold>
              {key}
            </Text>{' '}
            {does}
          </Text>
        )),
      )}
    </Row>
  );
}

export function Frame({ size, title, status, position, hints, children }: FrameProps): ReactNode {
  return (
    <Box flexDirection="column" width={size.columns}>
      <Row aside={status}>
        <Text color="cyan" bold inverse>
          {' '}
          scc{' '}
        </Text>{' '}
        {title}
      </Row>
      <Rule width={size.columns} aside={position} />
      <Pane rows={size.rows - FRAME_ROWS}>{children}</Pane>
      <Rule width={size.columns} />
      <Hints hints={hints} columns={size.columns} />
    </Box>
  );
}

/** A run that does what it usually does has none. */
const BADGES: Partial<Record<RunKind, string>> = {
  'dry-run': 'DRY RUN',
  check: 'CHECK',
  preflight: 'PREFLIGHT',
  history: 'HISTORY',
  'undo-check': 'UNDO CHECK',
  undo: 'UNDO',
};

export function ScenarioTitle({ setup, kind, file }: { setup: Setup; kind: RunKind; file: string }): ReactNode {
  const { scenario, entry } = setup;
  const place = [scenario.environment ?? [], scenario.inventory.given].flat().join(', ');
  return (
    <>
      {BADGES[kind] && (
        <>
          <Text color="yellow" bold inverse>
            {` ${BADGES[kind]} `}
          </Text>{' '}
        </>
      )}
      <Text bold>{oneLine(scenario.program?.name ?? file)}</Text>
      {entry?.name && ` › ${oneLine(entry.name)}`}
      {place && (
        <>
          {' '}
          on{' '}
          <Text color="magenta" bold>
            {oneLine(place)}
          </Text>
        </>
      )}
    </>
  );
}

export const positionIn = (start: number, height: number, count: number): string | undefined =>
  count > height ? `${start + 1}–${Math.min(count, start + height)} of ${count}` : undefined;
