import code from '#host/playbook/wait-look.sh';
import { regexOf } from '../../../jinja/library/regex.ts';
import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { inRegexTime } from '../../../values/regex-time.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { expandPath, pathFields } from '../files/looks/path.ts';
import { waitSeconds } from './look.ts';

const LACKS_A_PROGRAM = 127;

/** What lacks the text of `search_regex` is not there. */
type WaitAnswer = { isThere: boolean; match?: RegExpExecArray | null };

export const waitFor: PlayModule = {
  options: {
    host: { type: 'text', default: '127.0.0.1' },
    port: { type: 'integer' },
    path: { type: 'path' },
    search_regex: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'present', 'started', 'stopped'], default: 'started' },
    timeout: { type: 'integer', default: 300n },
    delay: { type: 'integer', default: 0n },
    sleep: { type: 'integer', default: 1n },
    connect_timeout: { type: 'integer', default: 5n },
    msg: { type: 'text' },
  },
  lacks: { active_connection_states: undefined, exclude_hosts: undefined },
  differs:
    'It lacks `state: drained`. A port needs bash, nc or curl on the host, and with `search_regex` one of the first two.',
  async run(options, host) {
    if (host.isCheck) return host.passOver({ changed: false, msg: 'a check does not wait' });
    const [state = '', written, pattern] = ['state', 'path', 'search_regex'].map(options.text);
    const [port, timeout = 0, delay = 0, pause = 0] = ['port', 'timeout', 'delay', 'sleep'].map(options.number);
    if (written && (port || state === 'stopped')) throw new RunError('`path` takes neither `port` nor `state` stopped');
    const path = written && (await expandPath(host, written));
    const began = Date.now();
    const elapsed = (): number => Math.floor((Date.now() - began) / 1000);
    const result = (match?: RegExpExecArray | null): ModuleResult => ({
      changed: false,
      state,
      port: port ?? null,
      path: path ?? null,
      search_regex: pattern ?? null,
      match_groups: match?.slice(1).map((group) => group ?? null) ?? [],
      match_groupdict: Object.fromEntries(
        Object.entries(match?.groups ?? {}).map(([name, group]) => [name, group ?? null]),
      ),
      elapsed: elapsed(),
    });

    await waitSeconds(host, delay);
    if (!port && !path) return waitSeconds(host, timeout).then(() => result());
    const mustGo = state === 'stopped' || state === 'absent';
    const regex = pattern && !mustGo ? regexOf(pattern, '', false, true) : undefined;
    do {
      const { isThere, match } = await tryOnce(host, options, path, regex);
      if (isThere !== mustGo) return path ? { ...result(match), ...(await pathFields(host, path)) } : result();
      await waitSeconds(host, pause);
    } while (elapsed() < timeout);
    return { failed: true, elapsed: elapsed(), msg: options.text('msg') ?? timeoutMessage(options, path, mustGo) };
  },
};

async function tryOnce(host: ModuleHost, options: ModuleOptions, path?: string, regex?: RegExp): Promise<WaitAnswer> {
  const values = {
    __scc_path: path ?? '',
    __scc_host: options.text('host') ?? '',
    __scc_port: options.text('port') ?? '',
    __scc_seconds: `${Math.max(1, options.number('connect_timeout') ?? 0)}`,
    __scc_reads: regex ? 'yes' : '',
  };
  const { exitCode, stdout, stderr } = await host.run({ program: { code }, values });
  if (exitCode === LACKS_A_PROGRAM) throw new RunError(textOf(stderr).trim());
  if (exitCode !== 0 || !regex) return { isThere: exitCode === 0 };
  const match = inRegexTime(
    () => '`search_regex`',
    stdout.length,
    () => regex.exec(textOf(stdout)),
  );
  return { isThere: match !== null, match };
}

/** Playbooks look for these words. */
function timeoutMessage(options: ModuleOptions, path: string | undefined, mustGo: boolean): string {
  const subject = path ?? `${options.text('host')}:${options.text('port')}`;
  const pattern = options.text('search_regex');
  if (mustGo) return `Timeout when waiting for ${subject} to ${path ? 'be absent' : 'stop'}.`;
  if (pattern) return `Timeout when waiting for search string ${pattern} in ${subject}`;
  return `Timeout when waiting for ${path ? 'file ' : ''}${subject}`;
}
