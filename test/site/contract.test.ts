import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lines, project, TARGETS } from '../support/project.ts';
import { SHOP, SHOP_HOSTS, said, siteProject } from './support.ts';

describe.each(TARGETS)('a site on %s', (target) => {
  const open = (scenario, files = {}) => siteProject(target, { 's.yaml': scenario, ...files });

  test('takes its hosts from -i, and says so when there is none', async () => {
    const p = await open(SHOP, { 'hosts.ini': SHOP_HOSTS });
    expect(lines(await p.run('-i hosts.ini'))).toEqual([
      '[w1] shop.test 16',
      '[w2] shop.test 8',
      '[gate] 192.0.2.1,192.0.2.2',
    ]);
    const without = await p.run();
    expect([without.code, said(without, 'error')]).toEqual([2, ['this scenario takes its hosts from an inventory']]);
    expect((await p.run('--help')).stdout).toMatch(
      /web +\(hosts: 2 or more\)\n +workers <integer>[\s\S]*--inventory-template/,
    );
  });

  test('lists every fault with its line, and runs nothing', async () => {
    const p = await open(`${SHOP}    - local: touch ran\n`, {
      'hosts.ini': '[web]\nw1 workers=many wrokers=2\n[other]\nspare\n',
      'full.ini': '[web]\nlb domain=a workers=0\nw2 domain=a\n[lb]\na\nb\n',
    });
    const result = await p.run('-i hosts.ini');
    expect(said(result, 'warning')).toEqual([
      'hosts.ini:4: 1 host is in no group of the site, and is left out: spare',
      'hosts.ini:2: the site has no variable wrokers, so no step sees it',
    ]);
    expect(said(result, 'error')).toEqual([
      'hosts.ini:2: workers must be a whole number, not "many"',
      'hosts.ini:2: w1 has no domain, which the group web needs',
      'hosts.ini:1: the group web needs at least 2 hosts, and has 1',
      'hosts.ini: the group lb needs at least 1 host, and has 0',
    ]);
    expect(said(await p.run('-i full.ini'), 'error')).toEqual([
      'full.ini:2: the host lb has the name of a group that it is not in',
      'full.ini:2: workers must be at least 1, not 0',
      'full.ini:4: the group lb takes at most 1 host, and has 2',
    ]);
    expect(said(await p.run('-i nowhere.ini'), 'error')).toEqual([expect.stringContaining('nowhere.ini')]);
    expect([result.code, result.stdout, p.exists('ran')]).toEqual([2, '', false]);
  });

  test('gives steps only what the site declares', async () => {
    const p = await open(
      `
      variables: { defined: { version: "1", port: 80 } }
      site:
        all: { variables: { zone: { optional: true } } }
        web: { variables: { port: { type: integer, default: "{port}" }, url: { default: "\${{ host.name }}:{port}" } } }
        db: { min: 0 }
      steps:
        - { hosts: web, batch: 1, print: "{version} {url} \${{ zone ?? 'nowhere' }}" }
        - { hosts: db, print: never }
      `,
      { 'hosts.ini': '[web]\na version=2 zone=east\nb port=81\n[all:vars]\nansible_connection=local\n' },
    );
    const result = await p.run('-i hosts.ini');
    expect([result.code, ...lines(result)]).toEqual([0, '[a] 1 a:80 east', '[b] 1 b:81 nowhere']);
    expect(said(result, 'warning')).toEqual(['hosts.ini:2: the site has no variable version, so no step sees it']);
  });

  test('holds a host in two groups to both', async () => {
    const p = await open(
      `
      site:
        web: { variables: { port: { type: integer, default: 80 } } }
        db: { variables: { port: { type: integer, default: 5432, min: 1024 } } }
      steps: [{ hosts: "web,&db", print: "{port}" }]
      `,
      {
        'hosts.ini': '[web]\nbox ansible_connection=local\n[db]\nbox\n',
        'low.ini': 'box port=81',
        'high.ini': 'box port=8080',
      },
    );
    expect(said(await p.run('-i hosts.ini'), 'error')).toEqual([
      'hosts.ini:2: box needs its own port, since the defaults of web and db differ',
    ]);
    expect(said(await p.run('-i hosts.ini -i low.ini'), 'error')).toEqual([
      'low.ini:1: port must be at least 1024, not 81',
    ]);
    expect(lines(await p.run('-i hosts.ini --inventory high.ini'))).toEqual(['[box] 8080']);
  });

  test('lists what it read, from a folder with variable files or from a list', async () => {
    const p = await open(
      'site: { web: { variables: { n: { type: integer, default: 4 }, names: { type: list, optional: true } } } }\nsteps: [{ hosts: web, print: "{n}" }]',
      {
        'inv/hosts.yml': 'web:\n  children:\n    canary:\n      hosts:\n        w[1:2]:\n',
        'inv/group_vars/web.yml': 'names:\n  - a\n  - no\n',
        'inv/host_vars/w2.yml': 'n: "7"\nansible_host: 192.0.2.2\nansible_port: 2222\nansible_user: deploy\n',
        'group_vars/web.yml': 'n: 99\n',
      },
    );
    expect(lines(await p.run('-i inv --list-hosts'))).toEqual([
      'w1: w1 (web, canary)',
      '  n = 4 (default)',
      '  names = ["a","no"]',
      'w2: deploy@192.0.2.2:2222 (web, canary)',
      '  n = 7',
      '  names = ["a","no"]',
    ]);
    expect(JSON.parse((await p.run('-i inv --list-hosts --limit w2 --format json')).stdout)).toEqual({
      version: 1,
      hosts: [
        {
          name: 'w2',
          address: '192.0.2.2',
          port: 2222,
          username: 'deploy',
          groups: ['web', 'canary'],
          variables: { n: 7, names: ['a', 'no'] },
        },
      ],
    });
    const listed = lines(await p.run('-i a,root@b:2200, --list-hosts'));
    expect(listed.filter((line) => !line.startsWith(' '))).toEqual(['a: a (web)', 'root@b: root@b:2200 (web)']);
  });

  test('prints a template that is refused as it is, and read once it is filled in', async () => {
    const p = await open(SHOP);
    const { stdout: template } = await p.run('--inventory-template');
    p.write('empty.ini', template);
    expect(said(await p.run('-i empty.ini'), 'error')).toHaveLength(2);
    p.write(
      'hosts.ini',
      template.replace(/^#(\w+ ansible_host=)ADDRESS/gm, '$1example.test').replace('#domain=', 'domain=shop'),
    );
    const listed = await p.run('-i hosts.ini --list-hosts');
    expect([listed.stderr, lines(listed).filter((line) => !line.startsWith(' '))]).toEqual([
      '',
      ['web1: example.test (web)', 'web2: example.test (web)', 'lb1: example.test (lb)'],
    ]);
  });

  test('shows no secret, in a run, a list or a fault', async () => {
    const p = await open(
      `
      site: { db: { variables: { key: { secret: true, pattern: "[a-z-]+" }, db_password: {}, url: {} } } }
      steps: [{ hosts: db, remote: "echo {key} {db_password} {url}" }]
      `,
      {
        'hosts.ini': '[db]\nd ansible_connection=local key=battery-staple db_password=hunter22 url="x:{{ key }}"\n',
        'bad.ini': '[db]\nd key=CAPITALS db_password=a url=b\n',
      },
    );
    const results = [await p.run('-i hosts.ini'), await p.run('-i hosts.ini --list-hosts'), await p.run('-i bad.ini')];
    expect(results.map(({ code }) => code)).toEqual([0, 0, 2]);
    expect(lines(results[1])).toEqual(['d: d (db)', '  key = ***', '  db_password = ***', '  url = ***']);
    expect(results.map(({ stdout, stderr }) => stdout + stderr).join()).not.toMatch(/battery|hunter|CAPITALS/);
    expect(results[0].stdout).toContain('[d] *** ***');
  });

  test('lists no secret that a variable takes from the environment', async () => {
    const p = await open(
      'site: { db: { variables: { url: {}, zone: {} } } }\nsteps: [{ hosts: db, remote: "echo {url} {zone}" }]',
      { hosts: `[db]\nd url="x:{{ lookup('env', 'DB_PASSWORD') }}" zone="{{ lookup('env', 'ZONE') }}"\n` },
    );
    const env = { DB_PASSWORD: 'hunter"22', ZONE: 'far-north' };
    expect((await p.run('-i hosts --list-hosts', { env })).stdout).toContain('url = ***\n  zone = "far-north"');
    const { hosts } = JSON.parse((await p.run('-i hosts --list-hosts --format json', { env })).stdout);
    expect(hosts[0].variables).toEqual({ url: '***', zone: 'far-north' });
  });

  test("quotes no secret of the environment in a setting's fault", async () => {
    const hosts = `[db]\nd ansible_port="{{ lookup('env', 'DB_PASSWORD') }}"\n`;
    const p = await open('site: { db: {} }\nsteps: [{ hosts: db, remote: id }]', { hosts });
    const { code, stderr } = await p.run('-i hosts', { env: { DB_PASSWORD: 'hunter22' } });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/\*{3}"? cannot be a port/)]);
  });

  test('keeps values as text, and refuses names that are no plain word', async () => {
    const value = '$(echo ran); `echo ran` {domain} ${HOME} "it" *';
    const p = await open(
      'site: { all: { variables: { domain: {} } } }\nsteps: [{ hosts: all, remote: "echo {domain}" }]',
      {
        'hosts.yml': `all:\n  hosts:\n    me@box:\n      ansible_connection: local\n      domain: '${value}'\n`,
        'bad.ini':
          '[all:vars]\ndomain=x\n[web]\na ansible_host=-v\nb ansible_user="two words"\nc/d\ne ansible_port=70000\nf ansible_host=me@-v\n',
      },
    );
    expect(lines(await p.run('-i hosts.yml'))).toEqual([`[me@box] ${value}`]);
    expect(said(await p.run('-i bad.ini --list-hosts'), 'error')).toEqual([
      'bad.ini:4: "-v" cannot be an address',
      `bad.ini:5: "two words" cannot be a user's name`,
      'bad.ini:6: "c/d" cannot be the name of a host',
      'bad.ini:7: "70000" cannot be a port',
      'bad.ini:8: "me@-v" cannot be an address',
    ]);
  });

  test('minds a value that cannot be had only where it is needed', async () => {
    const p = await open(
      'variables: { defined: { own: 1 } }\nsite: { web: { variables: { domain: {} } } }\nsteps: [{ hosts: web, print: "{domain} {own}" }]',
      {
        'hosts.ini': `[web]\nw1 base=test domain="{{ inventory_hostname }}.{{ base }}" idle="{{ nothing }}"\n[windows]\npc ansible_connection=winrm\n`,
        'bad.ini': `[web]\nw1 domain="{{ own }}"\n`,
      },
    );
    expect(lines(await p.run('-i hosts.ini --list-hosts'))).toEqual(['w1: w1 (web)', '  domain = "w1.test"']);
    expect(said(await p.run('-i bad.ini'), 'error')).toEqual([
      expect.stringMatching(/^bad.ini:2: domain cannot be honoured: .*own/),
    ]);
  });

  test("refuses a host that would be taken for the scenario's server", async () => {
    const p = await open('server: { transport: local }\nsite: { all: {} }\nsteps: [remote: "true"]');
    expect(said(await p.run('-i server,'), 'error')).toEqual([
      "-i: the host server has the name of the scenario's own server",
    ]);
  });

  test('masks a secret default, which no bundle carries', async () => {
    const p = await open(
      'variables: { defined: { shared: battery-staple } }\nsite: { all: { variables: { key: { secret: true, default: "{shared}" } } } }\nsteps: [{ hosts: all, remote: "echo {key}" }]',
      { hosts: 'd ansible_connection=local' },
    );
    expect(lines(await p.run('-i hosts', { env: { SCC_VAR_SHARED: 'battery-staple' } }))).toEqual(['[d] ***']);
    for (const name of readdirSync(p.away)) expect(readFileSync(`${p.away}/${name}`, 'utf8')).not.toContain('battery');
  });

  test('warns of a comment that has become part of a value', async () => {
    const p = await open(SHOP, {
      hosts: SHOP_HOSTS.replace('shop.test', 'shop.test # checked\n  workers=2 # or more'),
    });
    expect(said(await p.run('-i hosts --list-hosts'), 'warning')).toEqual([
      'hosts:7: the value of domain includes the # and what follows it, as in Ansible',
    ]);
  });

  test('warns of a value that a # cuts short, and does not show it', async () => {
    const p = await open(SHOP, {
      hosts: SHOP_HOSTS.replace('workers=8', 'domain=left#over').replace('.2\n', '.2 domain="a#b" # whole\n'),
    });
    const ran = await p.run('-i hosts --list-hosts');
    expect(said(ran, 'warning')).toEqual([
      'hosts:2: the value of domain ends before the #, as in Ansible; put it in quotes if the # is part of it',
    ]);
    expect(ran.stdout).toMatch(/domain = "left"\n.*domain = "a#b"/s);
  });

  test('warns of a host that one file gives two addresses', async () => {
    const p = await open(SHOP, {
      hosts: SHOP_HOSTS,
      copied: SHOP_HOSTS.replace('[lb]', 'w1 ansible_host=192.0.2.1\n  w2 ansible_host=192.0.2.3\n  [lb]'),
      'twice.yaml': 'web:\n  hosts:\n    w1: { ansible_host: a }\nold:\n  hosts:\n    w1: { ansible_host: b }',
    });
    const rest = 'has another address earlier in this file, and only this one counts; two machines need two names';
    expect(said(await p.run('-i copied --list-hosts'), 'warning')).toEqual([`copied:5: w2 ${rest}`]);
    expect(said(await p.run('-i hosts -i twice.yaml --list-hosts'), 'warning')).toEqual([`twice.yaml:6: w1 ${rest}`]);
  });

  test('says that an address needs a comma', async () => {
    const p = await open(SHOP, {});
    for (const address of ['192.0.2.1', 'deploy@builder']) {
      const { code, stderr } = await p.run(`-i ${address} --list-hosts`);
      expect([code, stderr]).toEqual([2, expect.stringContaining(`put a comma after it: -i ${address},\n`)]);
    }
  });

  test('reads a file alike however it was saved', async () => {
    const p = await open(SHOP, { 'hosts.ini': SHOP_HOSTS.replace('shop.test', 'café.test') });
    const clean = p.read('hosts.ini');
    const expected = (await p.run('-i hosts.ini --list-hosts')).stdout;
    expect(expected).toContain('café.test');
    for (const saved of [
      `\uFEFF${clean.replaceAll('\n', '\r\n')}`,
      clean.replaceAll(' ', '\t').replaceAll('\n', ' \n\n').trimEnd(),
    ]) {
      p.write('hosts.ini', Buffer.from(saved));
      expect((await p.run('-i hosts.ini --list-hosts')).stdout).toBe(expected);
    }
  });

  test('carries the file for each choice of a variable', async () => {
    const p = await open(
      `
      site: { web: { variables: { size: { choices: [small, large] } } } }
      steps: [{ hosts: web, sftp_copy: { source: "conf/{size}.txt", destination: "{env:SCRATCH}/out" } }, { local: "cat {env:SCRATCH}/out" }]
      `,
      { 'conf/small.txt': 'S\n', 'conf/large.txt': 'L\n', hosts: '[web]\nw size=large ansible_connection=local\n' },
    );
    if (target !== 'interpret') rmSync(p.path('conf'), { recursive: true });
    expect(lines(await p.run('-i hosts'))).toEqual(['L']);
  });
});

test.each(['node', 'sh'])('a %s bundle with fixed hosts refuses -i, and says why', async (target) => {
  const fixed = await siteProject(target, { 's.yaml': 'steps: [print: ran]' });
  for (const line of ['-i hosts.ini', '--inventory=hosts.ini', '--list-hosts', '--inventory-template']) {
    const result = await fixed.run(line);
    expect([result.code, result.stdout, said(result, 'error')]).toEqual([
      2,
      '',
      ["this bundle's hosts were fixed when it was built"],
    ]);
  }
});

test.each(['node', 'sh'])(
  "scc build -i compiles a site's hosts into a %s bundle, without their secrets",
  async (target) => {
    const p = project({
      's.yaml':
        'site: { db: { variables: { key: { secret: true }, n: { default: "${{ host.name }}" } } } }\nsteps: [{ hosts: db, remote: "echo {n} {key} >{env:SCRATCH}/out; cat {env:SCRATCH}/out | wc -c" }]',
      'hosts.ini': '[db]\nd ansible_connection=local key=battery-staple\n',
    });
    const command = await p.command(target, ['-i', 'hosts.ini']);
    expect(readFileSync(command[1], 'utf8')).not.toContain('battery');
    expect(lines(await p.spawn(command, { env: { SCC_VAR_KEY: 'abcdef' } }).done)).toEqual(['[d] 9']);
    expect((await p.spawn([...command, '-i', 'hosts.ini']).done).stderr).toContain('fixed when it was built');
  },
);
