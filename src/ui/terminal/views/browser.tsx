import { Text } from 'ink';
import type { ReactNode } from 'react';
import type { Browser } from '../editors/browser.ts';
import type { Size } from '../terminal.ts';
import { oneLine, shortPath, windowStart } from '../text.ts';
import { FRAME_ROWS, Frame, Pane, Pointer, positionIn, Row } from './parts.tsx';

export function BrowserView({ browser, size }: { browser: Browser; size: Size }): ReactNode {
  const { entries, at, filter, folder, problem } = browser;
  const isPicker = browser.files === 'all';
  const height = size.rows - FRAME_ROWS - 2;
  const start = windowStart(at, entries.length, height);
  const path = oneLine(shortPath(folder.path)).replace(/\/?$/, '/');
  const room = size.columns - 30;
  const hasFiles = folder.entries.some(({ isFolder }) => !isFolder);
  const emptiness = isPicker ? 'No files here.' : 'No TOML, YAML or JSON file here. scc init writes one to start from.';
  const noMatch = browser.isPathTyped ? 'Enter goes to that path.' : 'Nothing matches.';
  return (
    <Frame
      size={size}
      title={<Text bold>{isPicker ? 'Choose a file' : 'Choose a scenario'}</Text>}
      position={positionIn(start, height, entries.length)}
      hints={[
        ['Enter', 'open'],
        ['Esc', filter ? 'clear' : isPicker ? 'cancel' : 'quit'],
        ['↑↓', 'move'],
        ['Backspace', filter ? 'erase' : 'up'],
        isPicker && entries[at]?.isFolder && ['Tab', 'take this folder'],
      ]}
    >
      <Row>
        <Text bold>{path.length > room ? `…${path.slice(-room)}` : path}</Text>
        {filter ? <Text color="cyan">{oneLine(filter)}</Text> : <Text dimColor>{'  type to filter, or a path'}</Text>}
      </Row>
      <Pane rows={height}>
        {entries.slice(start, start + height).map(({ name, isFolder }, index) => (
          <Row key={name}>
            <Pointer isOn={start + index === at} />
            <Text color={isFolder ? 'blue' : undefined} bold={start + index === at}>
              {oneLine(name)}
              {isFolder && '/'}
            </Text>
          </Row>
        ))}
      </Pane>
      <Row>
        {problem ? (
          <Text color="red">{oneLine(problem)}</Text>
        ) : (
          <Text dimColor>{entries.length === 0 && filter ? noMatch : !hasFiles && emptiness}</Text>
        )}
      </Row>
    </Frame>
  );
}
