import type { ScenarioPart } from '../scenario-part.ts';

/** No script with capitals lies beyond this. */
const LAST_LETTER = 0x1e943;

/** A function that gives the table which `letter-case.awk` reads, since `tr` knows only ASCII. */
export const caseTable = (wanted: 'upper' | 'lower', script: ScenarioPart): string =>
  script.defineOnce(`${wanted}_case_table`, `Unicode's ${wanted} case`, (code) =>
    code.line(
      `_r='${entries(wanted)
        .join(' ')
        .replace(/(.{100,}?) /g, '$1\n')}'`,
    ),
  );

function entries(wanted: 'upper' | 'lower'): string[] {
  const several: string[] = [];
  const runs: [first: number, last: number, step: number, distance: number][] = [];
  for (let code = 0x41; code <= LAST_LETTER; code++) {
    const letter = String.fromCodePoint(code);
    const changed = wanted === 'upper' ? letter.toUpperCase() : letter.toLowerCase();
    if (changed === letter) continue;
    const codes = [...changed].map((each) => each.codePointAt(0) as number);
    const distance = (codes[0] as number) - code;
    const run = runs.at(-1);
    if (codes.length > 1) several.push(`${code}=${codes.join(',')}`);
    else if (run?.[3] === distance && (run[0] === run[1] || code - run[1] === run[2]))
      run.splice(1, 2, code, code - run[1]);
    else runs.push([code, code, 1, distance]);
  }
  return [...runs.map((run) => run.join(',')), ...several];
}
