import { printable } from '../../../values/display.ts';
import type { HostChanges, StepChanges } from '../../model/findings/findings.ts';
import { type FindingLine, hostLine, ledBy, lineOf, type Tone } from './line.ts';

const DIFF_TONES: Record<string, Tone> = { '+': 'good', '-': 'bad', '@': 'faint', '\\': 'faint' };

export const changeLines = (changes: HostChanges[], isCheck: boolean): FindingLine[] =>
  changes.flatMap(({ hosts, steps }) => [
    hostLine(hosts),
    ...(steps.length === 0 ? [lineOf(4, isCheck ? 'nothing would change' : 'no change is known', 'faint')] : []),
    ...steps.flatMap(stepLines),
  ]);

function stepLines({ label, item, delegate, changes, diff, diffTruncated, notes, error }: StepChanges): FindingLine[] {
  const title = `${label}${item === undefined ? '' : ` for ${item}`}${delegate ? ` on ${delegate}` : ''}`;
  // A step without a name is called by what it does.
  const isTitled = [...changes, ...notes].some((text) => !text.endsWith(title)) || error;
  return [
    ...(isTitled ? [lineOf(4, title)] : []),
    ...changes.map((change) => ledBy(4, '~', 'doubt', change)),
    ...(diff ? diffLines(diff) : []),
    ...(diffTruncated ? [lineOf(6, 'The rest of the diff is left out.', 'doubt')] : []),
    ...notes.map((note) => ledBy(4, '◇', 'doubt', note)),
    ...(error ? [ledBy(4, '✗', 'bad', error)] : []),
  ];
}

const diffLines = (diff: string): FindingLine[] =>
  printable(diff.replace(/\n$/, ''))
    .split('\n')
    .map((text) => ({ indent: 6, text, tone: DIFF_TONES[text.charAt(0)], isVerbatim: true }));
