import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every Debian system has these, so no run has anything to install or to add. */
const PACKAGES = ['bash', 'coreutils', 'dash', 'dpkg', 'findutils', 'grep', 'gzip', 'sed', 'tar', 'util-linux'];
const ACCOUNTS = ['daemon', 'bin', 'sys', 'man', 'lp', 'mail', 'news', 'uucp', 'proxy', 'backup'];

const TEMPLATE = 'name = {{ app }}\n{% for port in [80, 443] %}\nlisten = {{ port }}\n{% endfor %}\n';
const rendered = (app) => `name = ${app}\nlisten = 80\nlisten = 443\n`;
const UNIT = '[Service]\nExecStart=/usr/bin/true\n';

const prints = (command, text) => `[ "$(${command})" = '${text}' ]`;
const hasAttributes = (path, text) => prints(`stat -c '%F %a %U' ${path}`, text);
const hasContent = (path, text) =>
  prints(`sha256sum ${path}`, `${createHash('sha256').update(text).digest('hex')}  ${path}`);

/** Each is a step, and the shell code that makes the same look. */
function systemOperations(index) {
  const [name, account] = [PACKAGES[index], ACCOUNTS[index]];
  const user = [
    { user: { name: account, shell: '/usr/sbin/nologin' } },
    `case $(getent passwd ${account}) in *:/usr/sbin/nologin) ;; *) false ;; esac`,
  ];
  const group = [{ group: { name: account } }, `getent group ${account} >/dev/null`];
  return [
    [{ package: name }, prints(`dpkg-query -W -f '\${Status}' ${name}`, 'install ok installed')],
    index % 2 ? group : user,
  ];
}

function fileOperations(sources, folder, app) {
  const directory = (path, mode, owner) => [
    { file: { path, state: 'directory', mode: `0${mode}`, owner } },
    hasAttributes(path, `directory ${mode} ${owner}`),
  ];
  const file = (name, text, stepFor) => {
    const destination = `${folder}/${name}`;
    return [
      stepFor({ destination, mode: '0640', owner: 'root' }),
      `${hasContent(destination, text)} && ${hasAttributes(destination, 'regular file 640 root')}`,
    ];
  };
  const [link, settings] = [`${folder}/current`, `${folder}/settings`];
  const edit = (line, match) => [
    { edit: { path: settings, line, match, create: true } },
    `grep -qx '${line}' ${settings}`,
  ];
  const template = join(sources, 'app.conf.j2');
  return [
    directory(folder, 755, 'root'),
    directory(`${folder}/data`, 750, 'daemon'),
    [{ file: { path: link, state: 'link', target: 'data' } }, prints(`readlink ${link}`, 'data')],
    file('app.env', `APP=${app}\n`, (fields) => ({ write: { content: `APP=${app}\n`, remote: true, ...fields } })),
    file('app.conf', rendered(app), (fields) => ({ write: { template, remote: true, ...fields }, variables: { app } })),
    file('app.service', UNIT, (fields) => ({ sftp_copy: { source: join(sources, 'app.service'), ...fields } })),
    edit('workers 4', '^workers '),
    edit('log syslog'),
  ];
}

/**
 * Sets up to ten apps up in a scratch folder, with ten operations each. Gives their `steps`, which then have nothing to
 * change, and `look`, which makes the same looks with one `ssh` script and gives its time.
 */
export async function settledHost(bench, appCount) {
  const server = await bench.server();
  const sources = mkdtempSync(join(bench.dir, 'apps-'));
  writeFileSync(join(sources, 'app.conf.j2'), TEMPLATE);
  writeFileSync(join(sources, 'app.service'), UNIT);
  mkdirSync(join(sources, 'host'));
  const apps = Array.from({ length: appCount }, (_, index) => index);
  const operations = apps.flatMap((index) => [
    ...systemOperations(index),
    ...fileOperations(sources, join(sources, 'host', `app${index}`), `app${index}`),
  ]);
  const steps = [{ sudo: true, steps: operations.map(([step]) => step) }];

  // scc must find the packages and accounts as asked, or it would change this machine.
  await lookOverSsh(bench, server, apps.flatMap(systemOperations));
  const bundle = await bench.build({ server: server.host(), credentials: server.credentials, steps });
  await bench.run([...bundle, ...server.args]);
  const look = () => lookOverSsh(bench, server, operations);
  await look();
  return { server, steps, look };
}

async function lookOverSsh(bench, server, operations) {
  const stdin = operations.map(([, look]) => `${look} && echo same\n`).join('');
  const { ms, stdout } = await bench.run(['ssh', ...server.sshOptions, server.host().host, 'sudo sh'], { stdin });
  assert.equal(stdout, 'same\n'.repeat(operations.length));
  return ms;
}

/** Gives the result back if its summary counts this many operations, and none that changed anything or would. */
export function changedNothing(count, result) {
  assert.match(result.stderr.slice(-2000), new RegExp(`Done in .*: ${count} ok( \\(check: .*)?\n$`));
  return result;
}
