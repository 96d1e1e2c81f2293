import { Writable } from 'node:stream';
import { render, Text } from 'ink';
import { type ReactNode, useLayoutEffect } from 'react';
import type { Canvas, Mount } from '../display.ts';
import type { TerminalScreen } from '../screens/screen.ts';
import type { Size } from '../terminal.ts';
import { BrowserView } from './browser.tsx';
import { RunView } from './run.tsx';
import { SetupView } from './setup.tsx';

const SMALLEST: Size = { columns: 40, rows: 10 };

/**
 * Ink lays out each frame and the canvas paints it. Left to write a whole screen itself, Ink would erase the terminal's
 * history with every frame, and draw nothing where CI is set.
 */
export const mount: Mount = (canvas) => {
  const frames = new Writable({
    decodeStrings: false,
    write(frame: string, _, done) {
      if (frame) canvas.paint(frame);
      done();
    },
  }) as NodeJS.WriteStream;
  frames.columns = SMALLEST.columns;
  const ink = render(null, { stdout: frames, debug: true, patchConsole: false, exitOnCtrlC: false });
  ink.waitUntilExit().catch(canvas.lost);
  return (screen, size) => {
    frames.columns = size.columns;
    ink.rerender(<App {...{ screen, size, canvas }} />);
  };
};

function App({ screen, size, canvas }: { screen: TerminalScreen; size: Size; canvas: Canvas }): ReactNode {
  useLayoutEffect(() => () => canvas.lost(), [canvas]);
  if (size.columns < SMALLEST.columns || size.rows < SMALLEST.rows)
    return (
      <Text>
        The window is too small: scc needs {SMALLEST.columns}×{SMALLEST.rows}.
      </Text>
    );
  if (screen.kind === 'browser') return <BrowserView browser={screen} size={size} />;
  const picker = (screen.kind === 'setup' ? screen.focused : screen.question?.editor)?.picker;
  if (picker) return <BrowserView browser={picker} size={size} />;
  return screen.kind === 'setup' ? <SetupView setup={screen} size={size} /> : <RunView run={screen} size={size} />;
}
