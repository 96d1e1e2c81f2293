import { longWord } from '../words.ts';
import type { ShellScript } from './code.ts';

/** No script with capitals lies beyond this. */
const LAST_LETTER = 0x1e943;

/** A function that gives the table which `letter-case.awk` reads, since `tr` knows only ASCII. */
export const caseTable = (wanted: 'upper' | 'lower', script: ShellScript): string =>
  script.defineOnce(`${wanted}_case_table`, `Unicode's ${wanted} case`, (code) =>
    code.line(`_r=${longWord(entries(wanted))}`),
  );

function entries(wanted: 'upper' | 'lower'): string[] {
  const several: string[] = [];
  const runs: { first: number; last: number; step: number; distance: number }[] = [];
  for (let code = 0x41; code <= LAST_LETTER; code++) {
    const letter = String.fromCodePoint(code);
    const changed = wanted === 'upper' ? letter.toUpperCase() : letter.toLowerCase();
    if (changed === letter) continue;
    const codes = [...changed].map((each) => each.codePointAt(0) as number);
    const distance = (codes[0] as number) - code;
    const run = runs.at(-1);
    if (codes.length > 1) several.push(`${code}=${codes.join(',')}`);
    else if (run?.distance === distance && (run.first === run.last || code - run.last === run.step))
      [run.step, run.last] = [code - run.last, code];
    else runs.push({ first: code, last: code, step: 1, distance });
  }
  return [...runs.map(({ first, last, step, distance }) => [first, last, step, distance].join(',')), ...several];
}
