import { randomBytes } from 'node:crypto';
import type { PlayModule } from '../definition.ts';
import { expectParent } from './changes/writing.ts';
import { expandPath, lookAt, pathFields } from './looks/path.ts';

export const tempfile: PlayModule = {
  options: {
    state: { type: 'text', choices: ['file', 'directory'], default: 'file' },
    path: { type: 'path' },
    prefix: { type: 'text', default: 'ansible.' },
    suffix: { type: 'text', default: '' },
  },
  operations: ['file'],

  async run(options, host) {
    if (host.isCheck) return host.passOver({ changed: false, msg: 'a check makes no temporary file' });
    const given = options.text('path');
    const folder = await expandPath(host, given ?? '$TMPDIR');
    const parent = given === undefined && !folder.startsWith('/') ? '/tmp' : folder.replace(/\/+$/, '');
    const name = `${options.text('prefix')}${randomBytes(4).toString('hex')}${options.text('suffix')}`;
    const found = await lookAt(host, `${parent}/${name}`);
    expectParent(found);
    const [{ path }, state] = [found, options.text('state')];
    await host.operate('file', { path, state, mode: state === 'file' ? '0600' : '0700', exclusive: true });
    return { changed: true, path, ...(await pathFields(host, path)) };
  },
};
