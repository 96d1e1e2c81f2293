// The awk of macOS and the BSDs has the strictest grammar, and a program that no other test reaches would fail only there.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lex } from '../../src/compiler/shell/lexer/lex.ts';
import { spelling } from '../../src/compiler/shell/lexer/syntax.ts';
import { CommandText } from '../../src/compiler/shell/source.ts';
import { ROOT } from '../support/project.ts';

const FILES = execFileSync('find', ['templates', 'src', '-name', '*.sh', '-o', '-name', '*.awk'], {
  cwd: ROOT,
  encoding: 'utf8',
}).match(/.+/g);

/** Those that a script writes out whole, as the first operand of `awk` or `run_awk`. */
function programsIn(text) {
  const { commands } = lex(new CommandText([{ text, locate: () => undefined }]));
  return commands.flatMap(({ words }) => {
    const [program, ...rest] = words.map(spelling);
    const operand = rest.find((word, at) => !word.startsWith('-') && !/^-[vF]$/.test(rest[at - 1]));
    return /^(run_)?awk$/.test(program) && operand && !operand.includes('\x01') ? [operand] : [];
  });
}

const complaintAbout = (program) =>
  spawnSync('original-awk', [`BEGIN { exit }\nEND { exit }\n${program}`], { encoding: 'utf8', input: '' }).stderr;

test('the original awk can parse every awk program', () => {
  const programs = FILES.flatMap((file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    return (file.endsWith('.awk') ? [text] : programsIn(text)).map((program) => ({ file, program }));
  });
  expect(programs.length).toBeGreaterThan(50);
  expect(complaintAbout('{ printf "%s", $1 < 2 ? "a" : "b" }')).toContain('syntax error');
  for (const { file, program } of programs) expect.soft(complaintAbout(program), file).toBe('');
});
