import stringWidth from 'string-width';
import type { PreflightCheck, PreflightResult, PreflightVerdict } from '../../../runtime/events.ts';
import { oneLine, shortened } from '../text.ts';
import { type FindingLine, ledBy, lineOf, type Tone, type TonedText } from './line.ts';

const CHECKS: PreflightCheck[] = ['login', 'sudo', 'programs', 'room', 'requires'];
const TONES: Record<PreflightVerdict, Tone> = { ok: 'good', failed: 'bad', unknown: 'doubt' };
/** So that the table fits 80 columns. */
const LONGEST_NAME = 24;
const CELL_WIDTH = 10;

/** The hosts with a fault come first. */
export function preflightLines({ hosts, unknown }: PreflightResult): FindingLine[] {
  const nameOf = (name: string): string => shortened(oneLine(name), LONGEST_NAME);
  const width = hosts.reduce((widest, { name }) => Math.max(widest, stringWidth(nameOf(name))), 'host'.length);
  const row = ({ text, tone }: TonedText, cells: TonedText[], narrow: FindingLine[] = []): FindingLine => ({
    indent: 2,
    lead: [
      { text: text + ' '.repeat(width + 2 - stringWidth(text)), tone },
      ...cells.map((cell) => ({ ...cell, text: cell.text.padEnd(CELL_WIDTH) })),
    ],
    text: '',
    narrow,
  });
  const cellOf = (verdict?: PreflightVerdict): TonedText =>
    verdict ? { text: verdict, tone: TONES[verdict] } : { text: '-', tone: 'faint' };
  const hasFault = (host: (typeof hosts)[number]): number => Number(CHECKS.some((check) => host[check] === 'failed'));
  const heads = CHECKS.map((text): TonedText => ({ text, tone: 'faint' }));
  return [
    ...(hosts.length > 0 ? [row({ text: 'host', tone: 'faint' }, heads)] : []),
    ...hosts
      .toSorted((a, b) => hasFault(b) - hasFault(a))
      .map((host) =>
        row(
          { text: nameOf(host.name), tone: 'host' },
          CHECKS.map((check) => cellOf(host[check])),
          inWords(host),
        ),
      ),
    ...unknown.map((text) => ledBy(2, 'unknown:', 'doubt', text)),
  ];
}

function inWords(host: PreflightResult['hosts'][number]): FindingLine[] {
  const verdicts = (Object.keys(TONES) as PreflightVerdict[]).flatMap((verdict) => {
    const checks = CHECKS.filter((check) => host[check] === verdict);
    return checks.length > 0 ? ledBy(4, `${verdict}:`, TONES[verdict], checks.join(', ')) : [];
  });
  return [lineOf(2, oneLine(host.name), 'host'), ...verdicts];
}
