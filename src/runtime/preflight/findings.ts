// What the checks have found, and the table that shows it.

import type { RunEnding } from '../engine/finish.ts';
import type { Failure, PreflightCheck, PreflightResult, PreflightVerdict } from '../events.ts';

export interface PreflightFinding extends Failure {
  check: PreflightCheck;
  verdict: PreflightVerdict;
}

export interface HostFindings {
  name: string;
  findings: PreflightFinding[];
}

export const PREFLIGHT_CHECKS: PreflightCheck[] = ['login', 'sudo', 'programs', 'room', 'requires'];
const WORST_FIRST: PreflightVerdict[] = ['failed', 'unknown', 'ok'];
/** In a larger fleet, the hosts where all is well are only counted. */
const MOST_ROWS = 40;
const EXIT = { refused: 2, hostFailed: 3 };

export const passed = (check: PreflightCheck): PreflightFinding => ({ check, verdict: 'ok', message: '' });

/** A lack that has an excuse is no fault. */
export const lacking = (check: PreflightCheck, { message, help }: Failure, excuse = ''): PreflightFinding =>
  excuse
    ? { check, verdict: 'unknown', message: `${message}, but ${excuse}` }
    : { check, verdict: 'failed', message, help };

const withVerdict = (wanted: PreflightVerdict, hosts: HostFindings[]): PreflightFinding[] =>
  hosts.flatMap(({ name, findings }) => {
    const distinct = new Map(findings.filter(({ verdict }) => verdict === wanted).map((each) => [each.message, each]));
    return [...distinct.values()].map((each) => ({ ...each, message: `${name}: ${each.message}` }));
  });

/** `unknown` is what cannot be known of the run as a whole. */
export function resultOf(hosts: HostFindings[], unknown: string[]): PreflightResult {
  const rows = hosts.map(({ name, findings }) => {
    const worst = (check: PreflightCheck): PreflightVerdict | undefined =>
      WORST_FIRST.find((verdict) => findings.some((each) => each.check === check && each.verdict === verdict));
    return { name, ...Object.fromEntries(PREFLIGHT_CHECKS.map((check) => [check, worst(check)])) };
  });
  return { hosts: rows, unknown: [...unknown, ...withVerdict('unknown', hosts).map(({ message }) => message)] };
}

/** Undefined when nothing has failed. `faults` are those of the run as a whole. */
export function refusalOf(hosts: HostFindings[], faults: Failure[]): RunEnding | undefined {
  const failed = withVerdict('failed', hosts);
  if (faults.length + failed.length === 0) return undefined;
  return {
    status: 'refused',
    exitCode: failed.some(({ check }) => check === 'login') ? EXIT.hostFailed : EXIT.refused,
    errors: [...faults, ...failed.map(({ message, help }) => ({ message, help }))],
  };
}

export function tableOf({ hosts, unknown }: PreflightResult): string[] {
  const isWell = (host: PreflightResult['hosts'][number]): boolean =>
    PREFLIGHT_CHECKS.every((check) => (host[check] ?? 'ok') === 'ok');
  const shown = hosts.length > MOST_ROWS ? hosts.filter((host) => !isWell(host)) : hosts;
  const width = shown.reduce((widest, { name }) => Math.max(widest, name.length), 'host'.length);
  const line = (name: string, cells: string[]): string =>
    `  ${name.padEnd(width)}  ${cells.map((cell) => cell.padEnd(10)).join('')}`.trimEnd();
  const rows = shown.map((host) =>
    line(
      host.name,
      PREFLIGHT_CHECKS.map((check) => host[check] ?? '-'),
    ),
  );
  return [
    ...(rows.length > 0 ? [line('host', PREFLIGHT_CHECKS), ...rows] : []),
    ...(shown.length < hosts.length ? [`  ok on ${hosts.length - shown.length} of ${hosts.length} hosts`] : []),
    ...unknown.map((text) => `  unknown: ${text}`),
  ];
}
