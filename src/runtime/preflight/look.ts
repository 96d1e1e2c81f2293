// Logs in to one host, as each account that its steps use, and has it look for what they need.

import code from '#host/preflight/look.sh';
import { HostError, NoShell, RunError } from '../../values/errors.ts';
import type { RunHost } from '../engine/host.ts';
import type { PreflightCheck, PreflightVerdict } from '../events.ts';
import { askHost } from '../hosts/ask-host.ts';
import type { Machine } from '../hosts/machine.ts';
import { quoteAll } from '../hosts/shell/encode.ts';
import { lacking, type PreflightFinding, passed } from './findings.ts';
import { type HostWants, LISTED, LOGIN } from './wants.ts';

/** The shells that it opens stay open for the run. */
export async function lookAtHost(host: RunHost, wanted: HostWants, signal: AbortSignal): Promise<PreflightFinding[]> {
  const { accounts, wants, needsShell } = wanted;
  if (accounts.size === 0) return [];
  const look = async (account: string, sudo?: string): Promise<PreflightFinding[]> => {
    const values = { __scc_account: account, __scc_wants: quoteAll(wants.flat()) };
    return (await askHost(host.machine, { name: 'preflight', code }, { values, sudo, signal })).map(findingIn);
  };
  const lookWithSudo = async (account: string, excuse: string): Promise<PreflightFinding[]> => {
    if (!host.target.sudo) return look(account);
    try {
      if (account === LISTED) await askSudoForRules(host.machine, signal);
      return [passed('sudo'), ...(account === LISTED ? [] : await look(account, account))];
    } catch (error) {
      if (!(error instanceof RunError) || error instanceof HostError) throw error;
      // So that the host's other faults are listed too.
      return [lacking('sudo', error, excuse), ...(await look(account))];
    }
  };

  const findings: PreflightFinding[] = [];
  try {
    for (const [account, excuse] of accounts)
      findings.push(...(await (account === LOGIN ? look(LOGIN) : lookWithSudo(account, excuse))));
    return [passed('login'), ...findings];
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    if (error instanceof NoShell && !needsShell && (await hasSftp(host.machine)))
      return [passed('login'), { check: 'room', verdict: 'unknown', message: 'SFTP alone cannot tell the free room' }];
    return [lacking('login', error, accounts.get(LOGIN)), ...findings];
  }
}

function findingIn(line: string): PreflightFinding {
  const [check, verdict, ...words] = line.split(' ');
  return { check: check as PreflightCheck, verdict: verdict as PreflightVerdict, message: words.join(' ') };
}

/** With no program, sudo lists what the user may run, and so runs nothing that its rules could forbid. */
async function askSudoForRules(machine: Machine, signal: AbortSignal): Promise<void> {
  const { exitCode } = await machine.run({ program: { argv: [] }, sudo: 'root', onOutput: () => {}, signal });
  if (exitCode !== 0) throw new RunError('sudo is missing, or lets this user run nothing');
}

async function hasSftp(machine: Machine): Promise<boolean> {
  const sftp = await machine.sftp().catch(() => undefined);
  sftp?.end();
  return sftp !== undefined;
}
