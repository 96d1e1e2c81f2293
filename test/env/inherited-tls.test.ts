// What an account has set for its own use of curl, wget and git does not make an operation trust a stranger.
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { project, RUNTIMES } from '../support/project.ts';
import { serveSelfSigned } from '../support/self-signed.ts';

const onThisMachine = (step) =>
  project({ 's.yaml': JSON.stringify({ server: { host: 'here', transport: 'local' }, steps: [step] }) });
const serve = () => serveSelfSigned((_, response) => response.end());

test.each([
  ['curl', '.curlrc', 'insecure'],
  ['wget', '.wgetrc', 'check_certificate = off'],
])('a download with %s verifies the certificate whatever %s says', async (program, file, setting) => {
  const { url } = await serve();
  const place = onThisMachine({ download: { url: `${url}/file`, destination: '~/file' } });
  writeFileSync(join(place.home, file), `${setting}\n`);
  const PATH = busyBoxPath(place.home, ['dash']);
  rmSync(join(PATH, 'wget'));
  symlinkSync(`/usr/bin/${program}`, join(PATH, program));
  const { code, stderr } = await place.run('sh', [], { env: { PATH } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/cannot download .*certificate/)]);
});

test.each(RUNTIMES)('git verifies the certificate whatever it inherits: %s', async (target) => {
  const { url } = await serve();
  const place = onThisMachine({ git: { url: `${url}/repository`, destination: '~/clone' } });
  writeFileSync(join(place.home, '.gitconfig'), '[http]\nsslVerify = false\n');
  const { code, stderr } = await place.run(target, [], { env: { GIT_SSL_NO_VERIFY: '1' } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/cannot reach .*certificate/)]);
});
