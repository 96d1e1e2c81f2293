import { expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { NODE_TARGETS } from '../support/project.ts';
import { transfers, treeOf } from './support.ts';

test.each(NODE_TARGETS)('an account that has only SFTP takes and gives files from %s', async (target) => {
  const server = await lab();
  const sftpOnly = await server.sshd({ config: ['ForceCommand internal-sftp'] });
  const copy = (source, destination, fields) => ({ sftp_copy: { source, destination, ...fields } });
  const p = transfers({ ...sftpOnly, env: server.env }, [
    copy('tree', '$S/new/tree'),
    copy('tree', '$S/new/tree'),
    copy('tree/run', '$S/new/kept', { mode: '0604' }),
    copy('tree/big', '$S/new/kept'),
    { write: { content: 'one', destination: '$S/new/log', remote: true } },
    { write: { content: ' two', destination: '$S/new/log', remote: true, append: true } },
    { sftp_fetch: { source: '$S/new/tree', destination: 'back' } },
    { sftp_fetch: { source: '$S/new/tree', destination: 'back' } },
    { sftp_fetch: { source: '$S/new/{kept,log}', destination: 'some' } },
    { sftp_fetch: { source: '$S/new/log', destination: 'log' } },
    { sftp_fetch: { source: '$S/nothing', destination: 'x' } },
    copy('tree/run', '$S/x', { sudo: true }),
  ]);
  p.sh('mkdir -p tree/empty; cd tree; seq 500000 > big; echo go > run; chmod 755 run; : > none; ln -s run link');
  const said = await p.reports('true false true true true true true false true true failed failed', target);
  const sent = treeOf(p.path('tree'));
  expect(treeOf(`${p.scratch}/new/tree`)).toEqual(sent);
  expect(treeOf(p.path('back'))).toEqual(sent);
  expect(treeOf(p.path('some'))).toEqual({ kept: sent.big.replace('644', '604'), log: '644 one two' });
  expect(p.read('log')).toBe('one two');
  expect(said).toContain('the account has only SFTP, so it cannot use sudo');
});
