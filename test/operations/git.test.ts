import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RUNTIMES } from '../support/project.ts';
import { staged } from './staged.ts';

const commit = (version, folder = 'far') =>
  `echo ${version} >${folder}/v && git -C ${folder} add . &&
   git -C ${folder} -c user.name=a -c user.email=a@example.com commit -qm ${version}`;

const REPOSITORY = `git init -q -b main far && ${commit(1)}`;

describe.each(RUNTIMES)('%s', (target) => {
  test('a clone follows its branch, and gives up edits only by force', async () => {
    const step = { url: 'far', destination: 'shop', revision: 'main', force: '${{ env.FORCE === "true" }}' };
    const p = staged(REPOSITORY, [{ git: step }]);
    const run = (args = [], FORCE = 'false') => p.run(target, args, { env: { FORCE } });
    await run();
    p.sh(`${commit(2)} && echo mine >shop/untracked`);
    expect([(await run(['--check'])).said, p.sh('cat shop/v')]).toEqual([['check out main in shop'], '1\n']);
    expect([(await run()).said, p.sh('cat shop/v')]).toEqual([['check out main in shop'], '2\n']);
    expect(await run()).toMatchObject({ code: 0, said: [] });

    p.sh(`${commit(3)} && echo edited >shop/v`);
    expect((await run()).errors).toEqual(['shop has changes that are not committed']);
    expect(p.sh('cat shop/v')).toBe('edited\n');
    expect([(await run([], 'true')).code, p.sh('cat shop/v shop/untracked')]).toEqual([0, '3\nmine\n']);
  });

  test('a file that the clone ignores is not replaced by one that a commit brings', async () => {
    const p = staged(`${REPOSITORY} && git clone -q far shop && echo theirs >far/.env && ${commit(2)}`, [
      { git: { url: 'far', destination: 'shop' } },
    ]);
    p.sh('echo .env >>shop/.git/info/exclude && echo mine >shop/.env');
    expect((await p.run(target)).errors).toEqual([expect.stringMatching(/would be overwritten by checkout: \.env$/)]);
    expect(p.sh('cat shop/v shop/.env')).toBe('1\nmine\n');
  });

  test('it takes the start of a commit, a depth, and submodules', async () => {
    const p = staged(
      `${REPOSITORY} && git init -q part && ${commit('part', 'part')} &&
       git -C far -c protocol.file.allow=always submodule -q add ../part && ${commit(2)}`,
      [
        { git: { url: 'far', destination: 'old', revision: '{env:COMMIT}' } },
        { git: { url: 'file://{env:SCRATCH}/far', destination: 'new', depth: 1 } },
      ],
    );
    p.sh(`git config --file '${p.home}/.gitconfig' protocol.file.allow always`);
    const options = { env: { COMMIT: p.sh('git -C far rev-parse HEAD~').slice(0, 9) } };
    expect(await p.run(target, [], options)).toMatchObject({ code: 0 });
    expect(p.sh('cat old/v new/v new/part/v && git -C new rev-list --count HEAD')).toBe('1\n2\npart\n1\n');
    expect(await p.run(target, [], options)).toMatchObject({ code: 0, said: [] });
  });

  test('a login in the URL is sent and not stored, and a wrong one leaves nothing', async () => {
    const p = staged(`${REPOSITORY} && git -C far update-server-info`, [
      { git: { url: 'http://shop:{env:WORD}@{env:ADDRESS}/.git', destination: 'shop' } },
    ]);
    const server = createServer(({ url, headers }, response) => {
      const file = join(p.scratch, 'far', url.split('?')[0]);
      if (headers.authorization !== `Basic ${btoa('shop:hidden-word')}`)
        response.writeHead(401, { 'www-authenticate': 'Basic realm="shop"' }).end();
      else if (existsSync(file)) response.end(readFileSync(file));
      else response.writeHead(404).end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const ADDRESS = `127.0.0.1:${server.address().port}`;

    expect((await p.run(target, [], { env: { ADDRESS, WORD: 'wrong' } })).errors).toEqual([
      expect.stringContaining(`cannot reach http://${ADDRESS}/.git: Authentication failed`),
    ]);
    expect(p.sh('ls -A')).toBe('far\n');
    expect((await p.run(target, [], { env: { ADDRESS, WORD: 'hidden-word' } })).said).toEqual([
      `clone http://${ADDRESS}/.git into shop`,
    ]);
    expect(p.sh('cat shop/v && ! grep -r hidden-word shop')).toBe('1\n');
  });
});
