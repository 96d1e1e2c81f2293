import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { expandPath } from '../files/looks/path.ts';
import { jobsIn, variablesIn, withJob, withVariable } from './crontab-lines.ts';
import { askSystem, currentText, linesOf, textOfLines } from './look.ts';

const TIMES = ['minute', 'hour', 'day', 'month', 'weekday'];

export const cron: PlayModule = {
  options: {
    name: { type: 'text', isRequired: true },
    job: { type: 'text', aliases: ['value'] },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    minute: { type: 'text', default: '*' },
    hour: { type: 'text', default: '*' },
    day: { type: 'text', aliases: ['dom'], default: '*' },
    month: { type: 'text', default: '*' },
    weekday: { type: 'text', aliases: ['dow'], default: '*' },
    special_time: { type: 'text', choices: ['annually', 'daily', 'hourly', 'monthly', 'reboot', 'weekly', 'yearly'] },
    disabled: { type: 'boolean' },
    user: { type: 'text' },
    cron_file: { type: 'path' },
    env: { type: 'boolean' },
    insertafter: { type: 'text' },
    insertbefore: { type: 'text' },
    backup: { type: 'boolean' },
  },
  operations: ['crontab', ...WRITING_OPERATIONS],
  async run(options, host) {
    const [user, cronFile] = ['user', 'cron_file'].map((name) => options.text(name) || undefined);
    const path = cronFile && posix.resolve('/etc/cron.d', await expandPath(host, cronFile));
    if (path === '/etc/crontab') throw new RunError("/etc/crontab is the system's own", 'name a file of /etc/cron.d');
    const oldText = path ? ((await currentText(host, path)) ?? '') : await crontabOf(user, host);
    const old = linesOf(oldText);
    const lines = options.flag('env') ? editVariable(old, options) : editJob(old, options);
    const text = textOfLines(lines).replace(/\n+$/, '\n');
    const changed = textOfLines(lines) !== textOfLines(old);
    const result = { changed, jobs: jobsIn(lines), envs: variablesIn(lines), ...(cronFile && { cron_file: cronFile }) };
    if (!changed) return result;

    const backup = options.flag('backup') && !host.isCheck ? await keepCopy(host, oldText) : undefined;
    if (path && text.trim() === '') {
      await host.operate('file', { path, state: 'absent' });
      return { changed, cron_file: cronFile ?? '', state: 'absent', ...(backup && { backup_file: backup }) };
    }
    if (path) await rewriteText(host, path, () => text);
    else await host.operate('crontab', { user, state: 'present', text: text || undefined });
    return { ...result, ...(backup && { backup_file: backup }) };
  },
};

/** A user who does not exist has no jobs. */
async function crontabOf(user: string | undefined, host: ModuleHost): Promise<string> {
  if (user && !(await askSystem(host, 'entry', user, 'passwd'))) return '';
  return askSystem(host, 'crontab_text', 'the crontab', user);
}

/** Undefined when it is to be absent. */
function commandOf(options: ModuleOptions): string | undefined {
  if (options.text('state') === 'absent') return undefined;
  const job = options.text('job')?.replace(/^[\r\n]+|[\r\n]+$/g, '');
  if (job === undefined) throw new RunError('`cron` needs the option `job`');
  if (/[\r\n]/.test(job)) throw new RunError('`job` has several lines', 'put them in a script');
  return job;
}

function editJob(lines: string[], options: ModuleOptions): string[] {
  const [name = '', special, user, file] = ['name', 'special_time', 'user', 'cron_file'].map(options.text);
  const command = commandOf(options);
  if (options.text('insertafter') || options.text('insertbefore'))
    throw new RunError('`insertafter` and `insertbefore` need `env`');
  if (command === undefined) return withJob(lines, name, undefined);
  const times = TIMES.map(options.text);
  if (special && times.some((time) => time !== '*')) throw new RunError('give `special_time` or the times, not both');
  if (file && !user) throw new RunError('`cron_file` needs `user`');
  const words = [...(special ? [`@${special}`] : times), ...(file ? [user] : []), command];
  return withJob(lines, name, (options.flag('disabled') ? '#' : '') + words.join(' '));
}

function editVariable(lines: string[], options: ModuleOptions): string[] {
  const [name = '', after, before] = ['name', 'insertafter', 'insertbefore'].map(
    (each) => options.text(each) || undefined,
  );
  if (/\s/.test(name)) throw new RunError("a variable's `name` has no space");
  if (after && before) throw new RunError('give only one of `insertafter` and `insertbefore`');
  return withVariable(lines, name, commandOf(options), { after, before });
}

async function keepCopy(host: ModuleHost, text: string): Promise<string> {
  const path = `/tmp/crontab${randomBytes(8).toString('hex')}`;
  await rewriteText(host, path, () => text, { mode: '0600' });
  return path;
}
