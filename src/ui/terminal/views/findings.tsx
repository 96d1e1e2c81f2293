import { Text, type TextProps } from 'ink';
import type { ReactNode } from 'react';
import type { FindingLine, Tone, TonedText } from '../findings/line.ts';
import { oneLine } from '../text.ts';
import { inOrder, Row } from './parts.tsx';

const STYLES: Record<Tone, TextProps> = {
  heading: { bold: true },
  host: { color: 'blue', bold: true },
  good: { color: 'green' },
  bad: { color: 'red' },
  doubt: { color: 'yellow' },
  faint: { dimColor: true },
};

const toned = ({ text, tone }: TonedText): ReactNode => <Text {...(tone && STYLES[tone])}>{text}</Text>;

export const FindingRows = ({ rows }: { rows: FindingLine[] }): ReactNode =>
  inOrder(
    rows.map((row) => (
      <Row>
        {' '.repeat(row.indent)}
        {inOrder((row.lead ?? []).map((span) => toned({ ...span, text: oneLine(span.text) })))}
        {toned(row)}
      </Row>
    )),
  );
