import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomFrom } from '../flow/generate.ts';
import { ROOT } from '../support/project.ts';
import { compile } from './compile.ts';

const isWarnedOf = (code) => compile(code).codes.includes('W325');

const SOUND = [
  'if a ; then b ; elif c ; then d ; else e ; fi',
  'for x in a b ; do c $x ; done > f',
  'for x do c ; done',
  'for ((;;)) do c ; done',
  'select x in a ; do b ; done',
  'while ! a \n do b | c \n done && d',
  'until [[ -e a ]] ; do (( n++ )) ; done',
  'case $x in a | b) c ;; (d) ;; *) e \n esac',
  'f () { a ; } ; function g { b & }',
  '( a ; b ) | { c || d ; } 2>&1',
  'x=$( a | b ) y=( c d ) e " $( f ) " \' g \' ` h ` ${i:-j} $(( k ))',
  'time a <( b ) &&\n c',
];

/** Each sound command, and each with one token left out, doubled or moved. */
function* variants(random) {
  for (const sound of SOUND) {
    const tokens = sound.split(' ');
    yield sound;
    for (const at of tokens.keys()) {
      yield tokens.toSpliced(at, 1).join(' ');
      yield tokens.toSpliced(at, 0, tokens[at]).join(' ');
      yield tokens
        .toSpliced(at, 1)
        .toSpliced(Math.floor(random() * tokens.length), 0, tokens[at])
        .join(' ');
    }
  }
}

test('no command that bash takes is warned of, and most that it refuses are', () => {
  // bash reads backticks and arithmetic only when it runs them.
  const isReadAtOnce = (code) => !/`|\$\(\(/.test(code.replace('` h `', '').replace('$(( k ))', ''));
  const commands = [...new Set(variants(randomFrom(1)))].filter(isReadAtOnce);
  const script = 'for code; do bash -n -O extglob -c "$code" 2>&1 | grep -c . ; done';
  const complaints = spawnSync('sh', ['-c', script, 'sh', ...commands], { encoding: 'utf8' }).stdout.split('\n');
  const refused = commands.filter((_, at) => complaints[at] !== '0');
  expect(commands.filter((code) => !refused.includes(code) && isWarnedOf(code))).toEqual([]);
  expect(refused.length).toBeGreaterThan(150);
  // The heads of `for` and `case`, and what is inside `[[ ]]`, are not followed.
  const missed = refused.filter((code) => !isWarnedOf(code));
  expect(missed.length / refused.length, missed.join('\n')).toBeLessThan(0.2);
});

test("none of the project's own scripts is warned of", () => {
  const folder = join(ROOT, 'templates');
  const scripts = readdirSync(folder, { recursive: true }).filter((path) => /\.(sh|bash)$/.test(path));
  expect(scripts.filter((path) => isWarnedOf(readFileSync(join(folder, path), 'utf8')))).toEqual([]);
});

test.each(['echo "a', "echo it's", 'echo $(a', 'echo ${a', 'echo `a', 'a >', 'echo (a)', '[[ a', 'cat <<E', '{ a }'])(
  '%s is warned of',
  (code) => expect(isWarnedOf(code)).toBe(true),
);

test.for([
  ['if [[ -e a ]]; then b; fi', 'W327'],
  ['diff <(a) b', 'W327'],
  ['a=(b c)', 'W327'],
  ['cat <<<b', 'W327'],
  ['a &>log', 'W327'],
  ['[ -e a ] && echo "[[ <(" \'&>\' >log 2>&1 # <<<', ''],
])('for dash, %s gives "%s"', ([code, codes]) => {
  expect([compile(code, { isPosixOnly: true }).codes, compile(code).codes]).toEqual([codes, '']);
});
