import { oneLine } from '../text.ts';

export type Tone = 'heading' | 'host' | 'good' | 'bad' | 'doubt' | 'faint';

export interface TonedText {
  text: string;
  tone?: Tone;
}

export interface FindingLine extends TonedText {
  indent: number;
  /** A mark or a label before the text, or the cells of a table. */
  lead?: TonedText[];
  /** A file's line or a command's, whose spaces count. It holds nothing that a terminal would obey. */
  isVerbatim?: boolean;
  /** What stands for a table's row in a terminal that is too narrow for it. */
  narrow?: FindingLine[];
}

export const lineOf = (indent: number, text: string, tone?: Tone): FindingLine => ({ indent, text, tone });

export const ledBy = (indent: number, lead: string, tone: Tone, text: string): FindingLine => ({
  indent,
  lead: [{ text: `${lead} `, tone }],
  text,
});

export const hostLine = (hosts: string[]): FindingLine =>
  lineOf(2, oneLine(hosts.map((host) => host || 'this machine').join(', ')), 'host');

export const section = (title: string, lines: FindingLine[]): FindingLine[] =>
  lines.length > 0 ? [lineOf(0, title, 'heading'), ...lines, lineOf(0, '')] : [];
