import sudoProgram from '#host/jobs/sudo-program.sh';
import type { Job, JobEnd } from '../machine.ts';
import { quoteAll } from './encode.ts';
import { randomToken, splitMarks } from './marks.ts';
import type { SudoAccess, SudoPassword } from './password.ts';
import { deferred, within } from './wait.ts';

interface SudoProgram {
  job: Job;
  argv: string[];
  user: string;
  sudo: SudoAccess;
  /** Runs a job as the login user. */
  run(job: Job): Promise<JobEnd>;
}

/** sudo never says that it will not ask. After this long, or at the program's first output, stdin is the program's. */
const PROMPT_WAIT_MS = 1500;

/** Calls sudo on the program itself, so that a sudoers rule for that one program is enough. */
export function runUnderSudo(call: SudoProgram): Promise<JobEnd> {
  return call.sudo.withPassword(
    // A prompt that came late got no password, so nothing has run, and it is now known that sudo will ask.
    async (password) => (await attempt(call, password, false)) ?? ((await attempt(call, password, true)) as JobEnd),
  );
}

async function attempt(
  { job, argv, user, run }: SudoProgram,
  password: SudoPassword,
  willAsk: boolean,
): Promise<JobEnd | undefined> {
  const token = randomToken();
  const decided = deferred<boolean>();
  let prompts = 0;
  let answer: 'undecided' | 'sent' | 'withheld' = 'undecided';

  async function* stdin(): AsyncGenerator<Buffer> {
    const isAsked = await (willAsk ? decided.promise : within(PROMPT_WAIT_MS, decided.promise));
    answer = isAsked ? 'sent' : 'withheld';
    if (isAsked) yield Buffer.from(await password.line(job.signal));
    if (Buffer.isBuffer(job.stdin)) yield job.stdin;
    else if (job.stdin) yield* job.stdin;
  }

  let reader: Promise<void> | void;
  const readStderr = splitMarks(token, {
    data(bytes) {
      reader = job.onOutput('stderr', bytes);
    },
    message() {
      decided.resolve(true);
      // sudo goes on to read the program's input as passwords, so after that it is not started again.
      if (++prompts > 1 && answer === 'sent') throw password.refused(!job.stdin);
    },
  });
  const end = await run({
    ...job,
    ...sudoCall(argv, user, token, job),
    stdin: stdin(),
    onOutput(stream, bytes) {
      if (stream === 'stdout') {
        decided.resolve(false);
        return job.onOutput(stream, bytes);
      }
      reader = undefined;
      readStderr(bytes);
      return reader;
    },
  }).finally(() => decided.resolve(false));
  return prompts > 0 && (answer as string) === 'withheld' && end.exitCode === 1 && !willAsk ? undefined : end;
}

function sudoCall(argv: string[], user: string, token: string, job: Job): Pick<Job, 'program' | 'values'> {
  const env = Object.entries(job.env ?? {}).flatMap(([name, value]) =>
    value === undefined ? [] : `${job.secretNames?.includes(name) ? 'secret' : 'open'}:${name}=${value}`,
  );
  return {
    program: { scripts: [{ name: 'sudo-program', code: sudoProgram }] },
    values: { _scc_words: quoteAll(argv), _scc_user: user, _scc_ask: token, _scc_env: quoteAll(env) },
  };
}
