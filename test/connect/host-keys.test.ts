import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { lab, makeKey } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { operator, run, SSH_TRANSPORTS } from './support.ts';

const KNOWN = '.ssh/known_hosts';

let server: Awaited<ReturnType<typeof lab>>;
beforeAll(async () => {
  server = await lab();
});

const knowing = (text, options) => operator({ ...options, files: { [KNOWN]: text, ...options?.files } });
const name = ({ port }) => `[127.0.0.1]:${port}`;
const strangerKey = (args) => readFileSync(`${makeKey(project().path('key'), args)}.pub`, 'utf8');

describe.each(SSH_TRANSPORTS)('%s', (transport) => {
  const target = (fields) => server.target({ transport, ...fields });

  test('reads hashed names, patterns, lists and CRLF', async () => {
    const [key] = server.publicKeys;
    const hashed = knowing(`${name(server)} ${key}\n`);
    execFileSync('ssh-keygen', ['-H', '-f', hashed.place.path(KNOWN)], { stdio: 'pipe' });
    expect(hashed.place.read(KNOWN)).toMatch(/^\|1\|/);
    expect(await hashed.says(target())).toBe('in');

    const patterns = knowing(`# fleet\r\n\r\nweb,[127.0.0.?]:*,![127.0.0.2]:* ${key} a comment\r\n`);
    expect(await patterns.says(target())).toBe('in');
    expect((await patterns.refusal(target({ address: '127.0.0.2' }))).reason).toBe('untrusted');
  });

  test('refuses an unknown key before any login, whatever ssh_config says', async () => {
    const quiet = await server.sshd({ config: ['LogLevel VERBOSE'] });
    const { refusal, place } = operator({ files: { '.ssh/config': 'StrictHostKeyChecking no\n' } });
    const [fingerprint] = quiet.fingerprints;
    const error = await refusal(quiet.target({ transport }));
    expect(error.reason).toBe('untrusted');
    expect(error.message).toMatch(`is not in ${place.path(KNOWN)}: `);
    expect(error.message).toMatch(fingerprint);
    expect(error.help).toBe(
      `if that is its key, set host_key = "${fingerprint}", or run once with --accept-new-host-keys`,
    );
    expect(quiet.log()).not.toContain('publickey');
  });

  test('saves a key that the flag or the operator accepts, and does not count the time to answer', async () => {
    const flagged = knowing('other ssh-ed25519 AAAA\n', { acceptNewHostKeys: true });
    await flagged.says(target());
    expect(await operator({ knownHosts: flagged.place.path(KNOWN) }).says(target())).toBe('in');

    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const slow = operator({ answer: () => vi.advanceTimersByTime(60_000) && 'yes' });
    expect(await slow.says(target({ connectTimeoutMs: 3000 }))).toBe('in');
    expect(await slow.says(target())).toBe('in');
    expect(slow.questions).toEqual([{ about: 'confirm', text: expect.stringContaining(server.fingerprints[0]) }]);

    const wary = operator({ answer: () => 'no' });
    expect((await wary.refusal(target())).reason).toBe('untrusted');
    expect(wary.place.exists(KNOWN)).toBe(false);
  });

  test('sees a key that an earlier step has added', async () => {
    const { refusal, says, place } = operator();
    await refusal(target());
    place.write(KNOWN, readFileSync(server.knownHosts, 'utf8'));
    expect(await says(target())).toBe('in');
  });

  test('never accepts a changed key, a key of another type, or a revoked one', async () => {
    const eager = { acceptNewHostKeys: true, answer: () => 'yes' };
    for (const old of [strangerKey(), strangerKey(['-t', 'ecdsa'])]) {
      const { refusal, place } = knowing(`# first\n${name(server)} ${old}`, eager);
      expect((await refusal(target())).message).toBe(
        `the host key of lab (127.0.0.1:${server.port}) has changed: it is now ${server.fingerprints[0]}, and ${place.path(KNOWN)}:2 has another`,
      );
    }
    const revoked = knowing(`${name(server)} ${server.publicKeys[0]}\n@revoked * ${server.publicKeys[0]}\n`, eager);
    for (const hostKey of [undefined, server.fingerprints[0]]) {
      expect(await revoked.refusal(target({ hostKey }))).toMatchObject({
        reason: 'untrusted',
        message: expect.stringMatching(/revoked/i),
      });
    }
  });

  test('finds the key that is known or pinned among those of several types', async () => {
    const several = await server.sshd({ hostKeys: ['ed25519', 'ecdsa'] });
    const there = (fields) => several.target({ transport, ...fields });
    expect(await knowing(`${name(several)} ${several.publicKeys[1]}\n`).says(there())).toBe('in');

    const stale = knowing(`${name(several)} ${strangerKey()}`);
    expect(await stale.says(there({ hostKey: several.fingerprints[1] }))).toBe('in');
    const trusting = operator({ knownHosts: several.knownHosts, acceptNewHostKeys: true });
    expect((await trusting.refusal(there({ hostKey: server.fingerprints[0] }))).message).toBe(
      `the host key of lab (127.0.0.1:${several.port}) is ${several.fingerprints[0]}, not the pinned ${server.fingerprints[0]}`,
    );
  });

  test('stays up when the server exchanges keys again', async () => {
    const restless = await server.sshd({ config: ['RekeyLimit 256K'] });
    const link = await operator().connect(restless.target({ transport, hostKey: restless.fingerprints[0] }));
    expect((await run(link, 'wc -c', Buffer.alloc(3_000_000))).stdout.trim()).toBe('3000000');
  });
});
