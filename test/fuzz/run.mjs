// node test/fuzz/run.mjs SUBJECT RUNS [SEED], in an empty folder, reads damaged texts with the built package.
// It prints a line of JSON for each fault. If it hangs or runs out of memory, the text is in the file `latest`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { COMPILED, GIVEN, TAKES_ANYTHING } from './subjects.mjs';

const scc = createRequire(join(import.meta.dirname, '../../dist/scc.cjs'))('./lib/load.cjs').load('scc.cjs');
const [name, runs, seed = 15] = process.argv.slice(2);
const { samples, make, scenario = TAKES_ANYTHING } = COMPILED[name] ?? GIVEN[name];

const MOST_CPU_SECONDS = 15;
const SIGNS = [
  '',
  ...'\n \t"\'`[](){}<>:=,#;&*!|-+\\.?%$~/0\r\x1b\u00a0😀',
  '${',
  '{{',
  '}}',
  '$(',
  '<<',
  'not ',
  '__proto__',
  'constructor',
];

const longest = Math.max(...samples.map(({ length }) => length));
/** A piece is replaced by a sign, or is repeated, which makes deep nesting and long chains. */
const edit = fc.record({
  at: fc.nat(longest),
  length: fc.nat(6),
  sign: fc.constantFrom(...SIGNS),
  times: fc.constantFrom(0, 0, 0, 0, 0, 2, 40, 600, 5000),
});

function edited(text, { at, length, sign, times }) {
  const start = at % (text.length + 1);
  const middle = times === 0 ? sign : (text.slice(start, start + length) || sign).repeat(times);
  return text.slice(0, start) + middle + text.slice(start + length);
}

const texts = fc
  .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([sample, edits]) => edits.reduce(edited, sample).toWellFormed());

async function compile({ files, from }) {
  const before = process.cpuUsage().user;
  const { diagnostics } = await scc.check(Object.keys(files)[0], { from, target: 'sh' });
  if (process.cpuUsage().user - before > MOST_CPU_SECONDS * 1e6) throw new Error('it is too slow');
  // A text that only the shell target refuses has been read.
  return diagnostics.every(({ severity, code }) => severity !== 'error' || code.startsWith('E7'));
}

function runBundle(command) {
  const capped = ['-c', `ulimit -t ${MOST_CPU_SECONDS}; ulimit -d 1000000; exec "$@"`, 'sh', ...command];
  const run = spawnSync('sh', capped, {
    encoding: 'utf8',
    env: { PATH: process.env.PATH, HOME: process.cwd() },
    maxBuffer: 2 ** 26,
  });
  if (![0, 2].includes(run.status) || /awk|\n\s+at |\.sh: \d+:/.test(run.stderr))
    throw new Error(`${command[1]} ended with ${run.status ?? run.signal}: ${run.stderr.slice(0, 300)}`);
  return run;
}

/** A shell bundle may refuse more than Node does, but what both accept is the same. */
function runBoth({ args }) {
  const node = runBundle([process.execPath, 'b.cjs', '-q', ...args]);
  const shell = runBundle(['dash', 'b.sh', '-q', ...args]);
  if (shell.status === 0 && node.status === 0 && shell.stdout !== node.stdout)
    throw new Error(`Node gives ${node.stdout.slice(0, 200)}, and the shell ${shell.stdout.slice(0, 200)}`);
  return node.status === 0 && shell.status === 0;
}

function isAccepted(text) {
  const made = make(text);
  writeFileSync('latest', text);
  for (const [file, content] of Object.entries(made.files)) writeFileSync(file, content);
  return made.args ? runBoth(made) : compile(made);
}

if (name in GIVEN) {
  writeFileSync('s.json', scenario);
  await scc.build('s.json', { target: 'node', output: 'b.cjs' });
  await scc.build('s.json', { target: 'sh', output: 'b.sh' });
}
let accepted = 0;
for (const text of [...samples, ...fc.sample(texts, { seed: Number(seed), numRuns: Number(runs), unbiased: true })]) {
  try {
    if (await isAccepted(text)) accepted++;
  } catch (error) {
    const shortened = text.replace(/(.{1,6}?)\1{30,}/gs, (all, piece) => `«${piece}×${all.length / piece.length}»`);
    console.log(JSON.stringify({ text: shortened.slice(0, 500), fault: error.stack.slice(0, 600) }));
  }
}
// If nothing is accepted, the texts never get as far as the parser.
if (accepted === 0) console.log(JSON.stringify({ fault: 'no text was accepted' }));
