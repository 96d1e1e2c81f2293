import { expect, test } from 'vitest';
import { formOf } from '../../src/values/shell-command.ts';
import { lines, runYaml, TARGETS } from '../support/project.ts';

test.each(TARGETS)('`return` ends a command, and `local` declares a variable (%s)', async (target) => {
  const run = await runYaml(
    target,
    `
    steps:
      - local: test -d / && return; echo went on
      - local: local word=kept; echo "$word"
      - { name: three, local: { command: return 3, ok_codes: 3 } }
      - print: \${{ steps.three.exit_code }}
    `,
    ['-q'],
  );
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(lines(run)).toEqual(['kept', '3']);
});

test.each(TARGETS)(
  '`return` ends a command that has a shell to itself, or that holds raw code (%s)',
  async (target) => {
    const steps = [
      { local: 'echo $$ >/dev/null && return; echo went on' },
      { local: { command: 'return; echo went on', shell: 'bash' } },
      { local: 'echo raw && {raw:code}; echo went on' },
      { local: 'say() { echo "$1"; }\nsay last && return\necho went on' },
    ];
    const scenario = JSON.stringify({ variables: { required: { code: {} } }, steps });
    const run = await runYaml(target, scenario, ['-q', '--var', 'code=return']);
    expect([run.code, ...lines(run)], run.stderr).toEqual([0, 'raw', 'last']);
  },
);

test.each(TARGETS)(
  'those words in a function of its own change nothing for the rest of a command (%s)',
  async (target) => {
    const code = [
      'declare folder=/scratch',
      `trap 'echo "tidy $folder"' EXIT`,
      'main() { local word=ran; echo "$word"; return 0; }',
      '(return 0 2>/dev/null) || main',
      'false',
    ];
    const steps = [
      { local: { command: code.join('\n'), ok_codes: 1 } },
      { local: { command: 'local a\nfalse', ok_codes: 1 } },
    ];
    const run = await runYaml(target, JSON.stringify({ steps }), ['-q']);
    expect(run).toMatchObject({ code: 0, stderr: '' });
    expect(lines(run)).toEqual(['ran', 'tidy /scratch']);
  },
);

test('only code that uses them outside its own functions is run as a function', () => {
  const isFunction = (code) => formOf(code, true) === 'function';
  const outside = [
    'return',
    'if a; then return 1; fi',
    'a || { b "${c}"; return; }',
    'case a in a) return ;; esac',
    "# it's\n  local a='b'",
    'f() { return; }\nreturn',
    "cat <<END\nit's\nEND\nreturn\necho 'a'",
    'a="$(echo "it\'s")"\nreturn\necho \'a\'',
    "a && eval 'return 0'",
  ];
  const others = [
    'echo return local a',
    'cp ${a} local b',
    'echo "a; return" \'b; return\' # c; return',
    'returned; local-tool a',
    'f () {\n  a || { return; }\n  local b=${c}\n}',
    'function f { local a; }',
    "cat <<-'END' >site.conf\n\treturn 301 /;\n\tEND\nreload",
    "declare a=b\npython3 -c '\ndef f():\n  return 1\n'",
  ];
  expect([outside.filter((code) => !isFunction(code)), others.filter(isFunction)]).toEqual([[], []]);
});
