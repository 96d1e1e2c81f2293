import fc from 'fast-check';
import { expect, test } from 'vitest';
import { guardPath } from '../../src/compiler/shell/guard.ts';
import { UnknownValue } from '../../src/values/context.ts';
import { renderScript } from '../../src/values/render-script.ts';
import { compile, lookUp, piecesOf } from './compile.ts';

test.each([
  ['«v» «v» a«v» «v»«v» ""«v»', 'word word bare bare bare bare'],
  ['x=«v» cmd >«v» 2>> «v» <«v» <<<«v» y=«v»', 'bare bare bare bare bare bare'],
  ['for x in «v»; do a=(«v»); done', 'word word'],
  ['case «v» in «v») echo «v»;; esac; [[ «v» ]]; [ «v» -eq 1 ]', 'bare bare word bare word'],
  ['echo $((«v»)) "$((1 + («v»)))" $[«v»]; ((«v»)); for ((i = 0; i < «v»; i++)); do :; done', 'number '.repeat(5)],
  ['let x=«v» "y = «v»"; echo ${a[«v»]} ${s:«v»:«v»}', 'number '.repeat(5)],
  ['a[1 + «v»]=«v»; b=([«v»]=«v»); unset "a[«v»]"; [[ -v a[«v»] ]]', 'number bare number bare number number'],
  ['[[ «v» -lt "«v»" && «v» == x ]]', 'number number bare'],
  ['declare -i n=«v» m; m+=«v»; other=«v»', 'number number bare'],
  ['echo $(( $(wc -l < «v») + «v» ))', 'bare number'],
  ['cat <<END\n$((«v»)) «v»\nEND', 'number double'],
  ['echo «raw:v» "«raw:v»" $((«raw:v»)) ${«raw:v»} # «v» «raw:v»', 'raw raw raw raw'],
  ['if then «v» ) "«v»', 'word double'],
])('the places in %j', (command, places) => {
  const { holes, codes } = compile(command);
  expect([holes.map(({ place }) => place).join(' '), codes.replace('W325', '')]).toEqual([places.trim(), '']);
});

test('each place tells the type checker what it takes', () => {
  expect(compile('echo «v» "«v»" $((«v»))').sites.map(({ expected }) => expected)).toEqual(['words', 'text', 'number']);
});

test.each([
  ['rm -rf «a»/* /srv/«b» «c»* *«d» «e»? «f»[0-9] «n»', 'a b c d e f'],
  ['rm -rf "«a»"/* \'/srv/\'"«b»" "«c»/x" «d»\\/ >«e»/log', 'a b c d e'],
  ['rm -rf «a»«optional:n»/* /«optional:n»«b» «n»«c»/', 'a b c'],
  ['rm -rf ${X:-«a»}/* $(dirname «b»/x) «raw:c»/; find -name "«d»*"', 'a b c d'],
  ['echo [«n»] "«n»?" /x-«n» «n» / «n»$X/ $?«n» $*«n» ${X/«n»/y} $((«n»/2*«n»)) «optional:n»/', ''],
  ['cat <<END\nroot «a»/html «n»\nEND', 'a'],
])('the guarded holes in %j', (command, guarded) => {
  const filled = compile(command).holes.filter(({ value }) => value.kind === 'filled');
  expect(filled.map(({ value }) => value.hole).join(' ')).toBe(guarded);
});

test('a path outside a command has the same guards', () => {
  expect(guardPath(piecesOf('«a»'))).toEqual({ kind: 'variable', name: 'a' });
  const kinds = guardPath(piecesOf('«a»/x-«b».«optional:c»/«d»')).parts.map(({ kind }) => kind);
  expect(kinds.join(' ')).toBe('filled literal variable literal variable literal filled');
});

test.each([
  ['echo «v»', 'a\0b', '`v` holds a NUL byte'],
  ['echo "«v»"', ['a'], '`v` is a list'],
  ['x=«v»', ['a', 'b'], '`v` is a list'],
  ['echo $((«v»))', 'a[$(id)]', 'not a whole number'],
  ['echo $((«v»))', 1.5, 'not a whole number'],
  ['echo $((«v»))', '9223372036854775808', 'not a whole number'],
])('%j refuses %j', (command, v, message) => {
  expect(() => renderScript(compile(command).script, lookUp({ v }))).toThrow(message);
});

test('a secret is masked before it is quoted, and stays out of the code', () => {
  const mask = (text) => text.replaceAll("it's", '***');
  expect(renderScript(compile('login «v»').script, lookUp({ v: "it's" }), mask)).toEqual({
    code: 'login "${__scc_1}"',
    values: { __scc_1: "it's" },
    shown: "login '***'",
  });
});

test('a dry run shows what it cannot know', () => {
  const unknown = () => {
    throw new UnknownValue('n');
  };
  expect(renderScript(compile('echo $((«n»))').script, unknown).shown).toBe('echo $((<unknown: n>))');
});

const TOKENS = [
  ...' \n\t\'"`\\$(){}[]<>|&;#=-:/*a',
  ...['«v»', '«v»', '«words:v»', '«raw:v»', '$(', '${', '$((', '))', "$'", '<<', '<<-', "<<'E'", '\nE\n', '<<<', ';;'],
  ...['case ', ' in ', 'esac', '[[ ', ' ]]', 'a[', ']=', 'a=(', '@(', '<(', 'for ', 'sudo ', 'sh -c ', 'ssh ', 'let '],
];

test('any text compiles, and one without holes is left as it is', () => {
  const text = fc.array(fc.constantFrom(...TOKENS), { maxLength: 40, size: 'max' }).map((tokens) => tokens.join(''));
  fc.assert(
    fc.property(text, (command) => {
      const { script } = compile(command, { errexit: false, variables: ['a'] });
      expect(script.some((part) => typeof part === 'string' && part.includes('\0'))).toBe(false);
      const plain = command.replace(/«.*?»/g, 'v');
      expect(compile(plain).script.join('')).toBe(plain);
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test('a long run of any token neither hangs nor overflows the stack', () => {
  for (const token of TOKENS.filter((each) => !each.includes('«'))) {
    const { codes } = compile(`${token.repeat(10_000)}«v»`, { errexit: false });
    expect(codes, token).toMatch(/^(?:W325 )?(?:E30[238]|W32[0125])?$/);
  }
});
