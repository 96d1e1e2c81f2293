import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { project, ROOT } from '../support/project.ts';

const MAIN = `
  import { readInventory } from './src/inventory/index.ts';
  import { entriesOf } from './src/files/documents/node.ts';
  const scenario = {
    declares: (name) => name === 'version',
    mentions: () => true,
    givesSetting: () => false,
    givesVariable: () => false,
  };
  const paths = process.argv.slice(2).map((text) => ({ text }));
  readInventory({ paths, folder: process.cwd(), cwd: process.cwd(), scenario })
    .then(({ hosts, ...rest }) => console.log(JSON.stringify({ hosts: entriesOf(hosts), ...rest })));
`;

function bundleReader(external = []) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: MAIN, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    minify: true,
    platform: 'node',
    metafile: true,
    write: false,
    external,
  });
  return { code: outputFiles[0].text, modules: Object.keys(metafile.inputs).filter((path) => path !== '<stdin>') };
}

test('the reader takes nothing from the compiler, and no library but the parsers', () => {
  const { modules } = bundleReader();
  const allowed =
    /^src\/(inventory|jinja|vault|files|values|program)\/|node_modules\/(yaml|toml-eslint-parser|eslint-visitor-keys)\//;
  expect(modules).toContain('src/inventory/ansible/ini.ts');
  expect(modules.filter((path) => !allowed.test(path))).toEqual([]);
});

test("scc's own part of the reader is under 60 kB, and under 130 kB with Jinja", () => {
  const parsers = ['yaml', 'toml-eslint-parser'];
  expect(bundleReader([...parsers, './src/jinja/*']).code.length).toBeLessThan(60_000);
  expect(bundleReader(parsers).code.length).toBeLessThan(130_000);
});

test('the reader alone gives hosts and faults, each with its file and line', () => {
  const { dir } = project({
    'fleet/hosts.ini': '[web]\nweb[1:2] ansible_user=deploy\nbad[3:1]\n[prod:children]\nweb',
    'fleet/group_vars/web.yml': "ansible_become: true\nrelease: \"v{{ version }}-{{ lookup('env', 'USER') }}\"",
    'fleet/host_vars/web2.yml': 'release: fixed',
    'extra.toml': '[hosts.web1]\nport = 2222\ntags = "canary"\nprot = 1',
  });
  writeFileSync(join(dir, 'reader.cjs'), bundleReader().code);
  const printed = execFileSync(process.execPath, ['reader.cjs', 'fleet', 'extra.toml', 'gone.ini'], { cwd: dir });
  const { hosts, faults, isWhole } = JSON.parse(printed.toString());

  const where = ({ file, line }) => `${file}:${line}`;
  const entry = ([key, node]) => [key, node.pieces ?? node.value, where(node.span)];
  expect(
    hosts.map(({ key, keySpan, node }) => {
      const { tags, variables, ...settings } = node.fields;
      return [
        `${key} ${where(keySpan)}`,
        tags.items.map((tag) => tag.text),
        ...Object.entries(settings).map(entry),
        ...Object.entries(variables.fields).map(entry),
      ];
    }),
  ).toEqual([
    [
      'web1 extra.toml:1',
      ['prod', 'web', 'canary'],
      ['username', 'deploy', 'fleet/hosts.ini:2'],
      ['port', 2222, 'extra.toml:2'],
      ['release', ['v', { variable: 'version' }, '-', { environment: 'USER' }], 'fleet/group_vars/web.yml:2'],
    ],
    [
      'web2 fleet/hosts.ini:2',
      ['prod', 'web'],
      ['username', 'deploy', 'fleet/hosts.ini:2'],
      ['release', 'fixed', 'fleet/host_vars/web2.yml:1'],
    ],
  ]);
  expect(faults.map(({ severity, at, message }) => `${severity} ${where(at)} ${message}`)).toEqual([
    'error fleet/hosts.ini:3 this is not a valid inventory: [3:1] is not a range',
    'error extra.toml:4 this is not a valid inventory: a host has no key `prot`',
    'error gone.ini:1 cannot read gone.ini: there is no such file',
    'warning fleet/group_vars/web.yml:1 `ansible_become` is left out: scc has no such setting',
  ]);
  expect(isWhole).toBe(false);
});
