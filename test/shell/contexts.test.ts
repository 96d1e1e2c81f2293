import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderScript } from '../../src/values/render-script.ts';
import { project } from '../support/project.ts';
import { compile, lookUp } from './compile.ts';

// Each command prints the text beside it, with the value for every «v». `p` prints each argument in <>.
const POSIX = [
  ['p «v»', '<«v»>'],
  ['p a«v»b«v»', '<a«v»b«v»>'],
  ['p "«v»" "a «v» b"', '<«v»><a «v» b>'],
  ["p '«v»' 'a \"«v»$x\\'", '<«v»><a "«v»$x\\>'],
  ['p "it\'s «v»" \\\'«v» \\"«v» "\\"«v»"', '<it\'s «v»><\'«v»><"«v»><"«v»>'],
  ['p "$(p «v» "«v»" \'«v»\')"', '<<«v»><«v»><«v»>>'],
  ['p "$(p "$(p \')\' «v»)")«v»"', '<<<)><«v»>>«v»>'],
  ["p \"$(case a in b) p no;; a) p '«v»';; esac) '«v»'\"", "<<«v»> '«v»'>"],
  ['p "$(case a in (b|esac) p no;; (a) (p «v») ; esac) \'«v»\'"', "<<«v»> '«v»'>"],
  ['p "$(p case) \'«v»\'"', "<<case> '«v»'>"],
  ['p "$(p a # it\'s ) «v»\n) «v»"', '<<a> «v»>'],
  ['x=`p «v» "«v»" \'«v»\'`; p "$x"', '<<«v»><«v»><«v»>>'],
  ['p "`p «v» \\"«v»\\" \'«v»\'`"', '<<«v»><«v»><«v»>>'],
  ['x=`y=\\`p «v» "\\«v»" $«v»\\`; p "$y"`; p "$x"', '<<<«v»><\\«v»><$«v»>>>'],
  ['p ${U:-«v»} ${U:-"«v»"} ${U:-\'«v»\'} ${U:-${U-«v»}}', '<«v»><«v»><«v»><«v»>'],
  ['p "${U:-«v»}" "${U:-"«v»"}" "${U:-\'«v»\'}"', "<«v»><«v»><'«v»'>"],
  ['x=«v»end; p "${x#«v»}" ${x#«v»} "${x#\'«v»\'}" "${x#"«v»"}"', '<end><end><end><end>'],
  ['x=a«v»; p "${x%%«v»}" "${U:-${x%«v»}}"', '<a><a>'],
  ['x=«v» y="«v»"; export z=«v»; p "$x" "$y" "$z"', '<«v»><«v»><«v»>'],
  ['case «v» in x«v») p no;; «v») p yes;; esac', '<yes>'],
  ['case other-text in «v») p no;; *) p yes;; esac', '<yes>'],
  ['for x in «v» «v»; do p "$x"; done', '<«v»><«v»>'],
  ['f() { p «v» "$1"; }; f «v»', '<«v»><«v»>'],
  ["p a # it's «v»\np «v» a#«v»", '<a><«v»><a#«v»>'],
  ['p \\«v» "\\«v»" \\\\«v» $«v» "$«v»"', '<«v»><\\«v»><\\«v»><$«v»><$«v»>'],
  ['x=1; p $x«v» "$x«v»" \\\n«v»', '<1«v»><1«v»><«v»>'],
  ['show <<END\n«v» "«v»" \'«v»\' \\«v» $«v»\n«v»\nEND', '«v» "«v»" \'«v»\' \\«v» $«v»\n«v»\n'],
  ['show <<END\n$(p «v») ${U:-«v»} `p «v»`\nEND', '<«v»> «v» <«v»>\n'],
  ["show <<END\na\\\nEND\n'«v»'\nEND", "aEND\n'«v»'\n"],
  ["show <<'END'\n$x `y` \\$ \\\\ \\«v» $«v» \\\n«v»\nEND", '$x `y` \\$ \\\\ \\«v» $«v» \\\n«v»\n'],
  ['show <<"a b"\nEND_1\n«v»$\na b', 'END_1\n«v»$\n'],
  ["show <<''\n«v»$\n\np «v»", '«v»$\n<«v»>'],
  ['show <<-\\END\n\t«v» $x\n\tEND\np «v»', '«v» $x\n<«v»>'],
  ["show <<A; show <<'B'; p '«v»'\n'«v»\nA\n\"«v»\nB", '\'«v»\n"«v»\n<«v»>'],
  ['p "$(show <<\'END\'\n$x «v».\nEND\n)"', '<$x «v».>'],
  ['x=`show <<\'END\'\n\\$x \\\\ «v».\nEND\n`; p "$x"', '<$x \\ «v».>'],
  ['p $((1 << 2)) «v» "$( (p «v»); p b)"', '<4><«v»><<«v»><b>>'],
];

const BASH = [
  ["p $'\\t«v»\\'«v»\\«v»' $\"«v»\"", "<\t«v»'«v»\\«v»><«v»>"],
  ['show <<< «v»; show <<< "a «v»"', '«v»\na «v»\n'],
  ['a=(«v» "«v»" # it\'s\n [5]=«v»); a[6]=«v»; p "${a[@]}"', '<«v»><«v»><«v»><«v»>'],
  ['x=«v»; [[ $x == «v» && a$x =~ ^(a«v»)$ && other-text != «v» ]] && p «v»', '<«v»>'],
  ['x=a-b; p "${x/-/«v»}"; x=«v»; p "${x/«v»/b}"', '<a«v»b><b>'],
  ['p {a,«v»}; show < <(p «v»; echo)', '<a><«v»><«v»>\n'],
  ['p "$((p «v») ; p b)"; function f { p «v»; }; f', '<<«v»><b>><«v»>'],
];

const FRAGMENTS = [
  ...' \t\n\r\'"`\\$*?[]{}()<>|&;#~!=%-/a0é😀',
  ...['$(: >ran)', '`: >ran`', '; : >ran', '${x}', '$1', '\\n', '\\\n', '\nEND\n', "'\\''", '${__scc_1}', '  ', '-n'],
];
const awkward = fc.array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
const VALUES = ['*', 'END', ' a  b ', '\ta\n\n', FRAGMENTS.join(''), ...fc.sample(awkward, { seed: 2, numRuns: 12 })];

const PRELUDE = `p() { printf '<%s>' "$@"; }; show() { while IFS= read -r line; do printf '%s\\n' "$line"; done; }\n`;

/** Runs all the commands in one shell, and gives what each printed. */
function runAll(shell, commands) {
  const { dir } = project({ 'a-file': '' });
  const input = commands.map(({ code, values }) => {
    const assignments = Object.entries(values).map(([name, value]) => `${name}='${value.replaceAll("'", "'\\''")}'\n`);
    return `${assignments.join('')}${code}\nprintf '\\0'\n`;
  });
  const [program, ...args] = shell.split(' ');
  const env = { PATH: process.env.PATH, LANG: 'C.UTF-8' };
  const ran = spawnSync(program, args, { input: PRELUDE + input.join(''), cwd: dir, env, encoding: 'utf8' });
  expect([ran.error, ran.stderr, readdirSync(dir)]).toEqual([undefined, '', ['a-file']]);
  return ran.stdout.split('\0').slice(0, -1);
}

const render = (command, values) => {
  const { script, codes } = compile(command);
  expect(codes, command).toBe('');
  return renderScript(script, lookUp(values));
};

describe.each(['bash', 'dash', 'busybox ash'])('in %s', (shell) => {
  test('awkward values arrive byte for byte in every context', () => {
    const cases = [...POSIX, ...(shell === 'bash' ? BASH : [])].flatMap(([command, prints]) =>
      VALUES.map((v) => ({ command, v, prints: prints.replaceAll('«v»', () => v) })),
    );
    const printed = runAll(
      shell,
      cases.map(({ command, v }) => render(command, { v })),
    );
    const wrong = cases.map((each, at) => ({ ...each, got: printed[at] })).filter(({ prints, got }) => prints !== got);
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test('lists, empty values, raw code and numbers', () => {
    const values = { list: ['a b', '', '*'], none: [], empty: '', code: 'p a; p', n: -3, padded: '010' };
    const cases = [
      ['p «list» «none» «empty»', '<a b><><*><>'],
      ['p --x=«words:list»', '<--x=a b><><*>'],
      ['«raw:code» b', '<a><b>'],
      ["show <<'END'\n«raw:code»$x\nEND", 'p a; p$x\n'],
      ['x=5; p $((x-«n»)) $((«padded» + 1)) "$((${U:-«n»} * 2))"', '<8><11><-6>'],
    ];
    if (shell === 'bash') cases.push(["let 'x = «n» * 2'; ((y = «n»)); s=abcd; p $x $y ${s:«n»}", '<-6><-3><bcd>']);
    const printed = runAll(
      shell,
      cases.map(([command]) => render(command, values)),
    );
    expect(printed).toEqual(cases.map(([, prints]) => prints));
  });
});

test('the command that is shown means the same as the one that runs', () => {
  const shown = VALUES.map((v) => ({ code: render("p «v» a«v» \"«v»\" '«v»' $'«v»'", { v }).shown, values: {} }));
  expect(runAll('bash', shown)).toEqual(VALUES.map((v) => `<${v}><a${v}><${v}><${v}><${v}>`));
});
