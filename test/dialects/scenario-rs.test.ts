import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { lines, project } from '../support/project.ts';
import { diagnose } from './support.ts';

const FROM = ['--from', 'scenario-rs'];

const login = (server) => `
  [server]
  host = "127.0.0.1"
  port = ${server.port}
  [credentials]
  username = "${server.users.plain}"
  private_key = "${server.key}"
`;

const oneCommand = (command, rest = '') => `
  parent = "login.toml"
  steps = [{ name = "only", task = "only", on-fail = "mend" }]
  sequences.mend = ["mend"]
  tasks.remote_sudo.mend.command = "echo mended"
  tasks.remote_sudo.only.command = ${JSON.stringify(command)}
  ${rest}
`;

/** The first file with the program's own meaning. `login.toml` names the lab, as an account without sudo. */
async function open(way, files) {
  const server = await lab();
  const made = project({ ...files, 'login.toml': login(server) });
  const [file] = Object.keys(files);
  const prepare = async (...words) => {
    const { code, stderr } = await made.scc([...words, file, ...FROM]);
    expect(code, stderr).toBe(0);
  };
  const bundle = join(made.away, 'bundle');
  const run = async (args = [], options = {}) => {
    const words = [...server.args, ...args];
    if (way === 'interpret') return made.scc(['interpret', made.path(file), ...FROM, ...words], options);
    if (way === 'converted') return made.scc(['interpret', made.path('native.yaml'), ...words], options);
    return made.spawn([way === 'sh' ? 'sh' : process.execPath, bundle, ...words], options).done;
  };
  if (way === 'converted') await prepare('convert', '-o', 'native.yaml');
  else if (way !== 'interpret') await prepare('build', '--target', way, '-o', bundle);
  return { run, made, server };
}

describe.each(['interpret', 'node', 'sh', 'converted'])('%s', (way) => {
  test('commands go as written, as the login user, and values are split but never run', async () => {
    const variables = `
      variables.required = { names = {}, spare = { label = "Nothing reads it" } }
      variables.defined = { username = "someone", kind = "b", flags_b = "-x  -y", say = "printf '<%s>'" }
    `;
    const command = 'false\nid -un\n{say} {username} {names} "{names}" {flags_{kind}}; echo';
    const { run, server } = await open(way, { 's.toml': oneCommand(command, variables) });
    const user = server.users.plain;
    const result = await run(['-r', 'names=a {kind};$(id)']);
    expect([result.code, lines(result)], result.stderr).toEqual([
      0,
      [user, `<${user}><a><b;$(id)><a b;$(id)><-x><-y>`],
    ]);
  });

  test('a blank value, or a placeholder that nothing fills, fails only its step', async () => {
    const { run } = await open(way, { 's.toml': oneCommand('echo stop app-{unit}', 'variables.required.unit = {}') });
    for (const value of ['', ' ', '{nothing}']) {
      const result = await run(['-r', `unit=${value}`]);
      expect([result.code, lines(result)], result.stderr).toEqual([1, ['mended']]);
    }
    const unknown = await (await open(way, { 's.toml': oneCommand('echo ${HOME}') })).run();
    expect([unknown.code, lines(unknown)]).toEqual([1, ['mended']]);
    expect(unknown.stderr).toContain('{HOME} has no value');
  });

  test('a value that is the whole command is run', async () => {
    const { run } = await open(way, { 's.toml': oneCommand('{code}', 'variables.required.code = {}') });
    expect(lines(await run(['-r', 'code=echo a; echo b']))).toEqual(['a', 'b']);
  });

  test('modifiers', async () => {
    const defined =
      'variables.defined = { bare = "a.jar", near = "./a.jar", link = "link", gone = "gone", id = "{uuid}" }';
    const command = 'printf "%s\\n" "[{dir:bare}][{dir:near}]" {abspath:link} {abspath:gone} {now:YYYY.%Y} {id} {id}';
    const { run, made } = await open(way, { 's.toml': oneCommand(command, defined) });
    const cwd = realpathSync(made.scratch);
    mkdirSync(join(cwd, 'real'));
    symlinkSync('real', join(cwd, 'link'));
    const result = await run([], { cwd });
    const [folders, link, gone, years, first, second] = lines(result);
    expect([folders, link, gone], result.stderr).toEqual(['[][.]', `${cwd}/real`, `${cwd}/gone`]);
    expect(years).toMatch(/^(\d{4})\.\1$/);
    expect(first).not.toBe(second);
  });
});

test('-r sets only inputs, and a name that a parent defines is none', async () => {
  const { run } = await open('interpret', {
    's.toml': oneCommand('echo {zone} {fixed}', 'variables.required.zone.default = "child"').replace('login', 'base'),
    'base.toml': 'parent = "login.toml"\nvariables.defined = { zone = "parent", fixed = "file" }',
  });
  const result = await run(['-r', 'fixed=typed', '-r', 'zone=typed', '-r', 'unknown=1']);
  expect(lines(result), result.stderr).toEqual(['parent file']);
  expect(result.stderr).toContain('`zone` is also defined, so it is no input');
});

test('a key is beside the named file, and a source in the working directory', async () => {
  const server = await lab();
  const { run, made } = await open('interpret', {
    's.toml': `
      parent = "shared/base.toml"
      steps = [{ name = "send", task = "send" }, { name = "show", task = "show" }]
      tasks.sftp_copy.send = { source = "note.txt", destination = "{place}" }
      tasks.remote_sudo.show.command = "cat {place} && rm {place}"
      variables.defined.place = "note-${crypto.randomUUID()}"
    `,
    'shared/base.toml': 'parent = "../login.toml"\ncredentials.private_key = "own-key"',
    'own-key': readFileSync(server.key, 'utf8'),
    'note.txt': 'beside the scenario\n',
    'work/note.txt': 'in the working directory\n',
  });
  await made.spawn(['chmod', '600', made.path('own-key')]).done;
  const result = await run([], { cwd: made.path('work') });
  expect(lines(result), result.stderr).toEqual(['in the working directory']);
});

test.skipIf(!isRoot)('a password is plain text, and is used in place of a key', async () => {
  const server = await lab();
  const account = await server.account({ password: 'a{b}c' });
  const credentials = `credentials = { username = "${account.name}", password = "a{b}c", private_key = "absent" }`;
  const result = await (await open('interpret', { 's.toml': oneCommand('id -un', credentials) })).run();
  expect(lines(result), result.stderr).toEqual([account.name]);
});

const OLDEST = `
  parent = "login.toml"
  execute.steps = [{ task = "show" }]
  [variables.required]
  "path:archive" = "The archive"
  colour = "A colour"
  "path:spare" = "Nothing reads it"
  [variables.special]
  timestamp = "year-%Y"
  [tasks.show]
  type = "RemoteSudo"
  command = "echo {path:archive} {basename:archive} {colour} {timestamp}"
`;

test.each([
  ['with --from', FROM, ''],
  ['as a native file', [], '[credentials]\nsudo = false'],
])('the oldest spellings, %s', async (_, from, more) => {
  const server = await lab();
  const made = project({ 's.toml': `${OLDEST}\n${more}`, 'login.toml': login(server) });
  const given = ['-r', 'archive=/srv/a.jar', '-r', 'colour=red'];
  const result = await made.scc(['-c', 's.toml', ...from, ...server.args, ...given]);
  expect(lines(result), result.stderr).toEqual([`/srv/a.jar a.jar red year-${new Date().getFullYear()}`]);
  expect(result.stderr).not.toContain('W850');
});

test('messages', async () => {
  const login = 'server.host = "h"\ncredentials.username = "u"';
  const from = { from: 'scenario-rs' };
  const doubling = Array.from({ length: 40 }, (_, at) => `v${at} = "{v${at + 1}}{v${at + 1}}"`).join(', ');
  const messages = await Promise.all([
    diagnose({ 's.toml': OLDEST, 'login.toml': login }),
    diagnose(
      { 's.toml': oneCommand('awk {print} {a}', 'lock = true\nvariables.defined.a = "{a}"'), 'login.toml': login },
      from,
    ),
    diagnose({ 's.toml': oneCommand('{a_{b}}', 'variables.required.b = {}'), 'login.toml': login }, from),
    diagnose({ 's.toml': oneCommand('id'), 'login.toml': 'parent = "s.toml"' }, from),
  ]);
  await expect(messages.join('\n')).toMatchFileSnapshot('messages/scenario-rs.txt');
  const huge = oneCommand('{v0}', `variables.defined = { ${doubling}, v40 = "x" }`);
  expect(await diagnose({ 's.toml': huge, 'login.toml': login }, from)).toContain('is too long when its placeholders');
});

test('an input may be named after another with `_value`', async () => {
  const made = project({
    's.toml': oneCommand('echo {key} {key_value}', 'variables.required = { key = {}, key_value = {} }'),
    'login.toml': 'server.host = "h"\ncredentials.username = "u"',
  });
  const run = await made.scc(['-c', 's.toml', ...FROM, '--dry-run', '-r', 'key=oak', '-r', 'key_value=elm']);
  expect(run.stdout + run.stderr).toContain('echo oak elm');
});
