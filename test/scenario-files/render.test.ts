import { expect, test } from 'vitest';
import { catalogue } from '../../src/compiler/diagnostics/catalogue/index.ts';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics, renderDiagnosticsJson } from '../../src/compiler/diagnostics/render.ts';
import { hideSecrets } from '../../src/compiler/diagnostics/secrets.ts';

function blameHere(lines) {
  const diagnostics = new Diagnostics();
  diagnostics.addSource('f', 'dir/f', lines.join('\n'));
  const at = (index) => ({ file: 'f', line: index + 1, column: lines[index].indexOf('here') + 1, length: 4 });
  diagnostics.report({ code: 'E000', message: 'bad \x1b[2J', help: 'one\ntwo' }, at(0), [
    { message: 'see', at: at(1) },
  ]);
  for (let index = 2; index < lines.length; index++) diagnostics.report({ code: 'W000', message: 'odd' }, at(index));
  return diagnostics.list();
}

test('carets stand under their text, whatever comes before it', async () => {
  const list = blameHere([
    '\ta\there',
    '日本語 e\u0301 😀 here',
    '\x1b[31m\u202e here',
    `${'a'.repeat(300)} here ${'z'.repeat(300)}`,
  ]);
  await expect(renderDiagnostics(list)).toMatchFileSnapshot('snapshots/render.txt');
  expect(renderDiagnostics(list, { colour: true })).toContain('\x1b[1;31merror[E000]\x1b[0m');
  expect(renderDiagnostics([])).toBe('');
});

test('the JSON form', () => {
  expect(JSON.parse(renderDiagnosticsJson(blameHere(['here', ' here'])))).toEqual([
    {
      severity: 'error',
      code: 'E000',
      message: 'bad \x1b[2J',
      file: 'dir/f',
      line: 1,
      column: 1,
      help: 'one\ntwo',
      notes: [{ message: 'see', file: 'dir/f', line: 2, column: 2 }],
    },
  ]);
});

test.each([
  ['password = "a \\" b" # note', 'password = "******" # note'],
  ['  sudo_password: two words', '  sudo_password: *********'],
  ['db-pass: abc', 'db-pass: ***'],
  ['local: login --pass=abc now', 'local: login --pass=*** now'],
  ['password = two words', 'password = *********'],
  ['password = "a"b"', 'password = "***"'],
  ['password = ["ab"]', 'password = ******'],
  ['password: "{abc}def"', 'password: "********"'],
  ['c: { password: abc, port: 1 }', 'c: { password: ***, port: 1 }'],
  ['c: {password: two words, port: 1}', 'c: {password: *********, port: 1}'],
  ['{"API_TOKEN":"abc","a":1}', '{"API_TOKEN":"***","a":1}'],
  ['h ansible_ssh_pass=abc a=1', 'h ansible_ssh_pass=*** a=1'],
  ['k = { secret = true, default = "abc" }', 'k = { secret = true, default = "***" }'],
  ['url: https://me:abc@host/', 'url: https://me:***@host/'],
])('hides the secret in %s', (line, shown) => expect(hideSecrets(line)).toBe(shown));

test.each([
  'password = "{env:DB_PASSWORD}"',
  'password: ${{ vault.login }}',
  'token = { secret = true }',
  'secret_env = ["*KEY"]',
  'local: echo {token} {base64:password}',
  'local: login --token={api_token} --now',
])('leaves %s', (line) => expect(hideSecrets(line)).toBe(line));

test('no two messages share a number', () => {
  const numbers = catalogue.map(({ code }) => code.slice(1));
  expect(numbers.filter((number, index) => numbers.indexOf(number) !== index)).toEqual([]);
});
