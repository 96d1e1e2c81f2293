import type { Failure } from '../events.ts';
import { isPart } from './parts.ts';
import type { Report, StepReport } from './recorder.ts';

interface TestCase {
  name: string;
  classname: string;
  ms: number;
  verdict?: 'failure' | 'error' | 'skipped';
  message?: string;
  body?: string;
  stdout?: string;
  stderr?: string;
}

/** A test case for each action that ran. It holds a failure exactly when the run did not succeed. */
export function renderJunit(report: Report): string {
  const cases = testCases(report);
  const count = (verdict: TestCase['verdict']): number => cases.filter((each) => each.verdict === verdict).length;
  const totals = {
    name: report.scenario,
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    time: seconds(report.durationMs),
  };
  const suite = { ...totals, skipped: count('skipped'), timestamp: report.startedAt.slice(0, 19) };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes(suite)}>`,
    ...cases.flatMap(caseLines),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCases({ scenario, steps, status, errors, exitCode }: Report): TestCase[] {
  const byKey = new Map(steps.map((step) => [step.key, step]));
  const wholes = new Set(steps.filter((step) => isPart(step, byKey.get(step.parent ?? ''))).map((step) => step.parent));
  // A failure does not count when it was allowed, or when a step around it was retried and succeeded.
  const counts = (step: StepReport | undefined): boolean =>
    !step || (step.status === 'failed' && !step.allowed && counts(byKey.get(step.parent ?? '')));
  const cases = steps
    .filter((step) => !wholes.has(step.key) || step.error?.step?.key === step.key)
    .map((step) => stepCase(step, scenario, status !== 'ok' && counts(step)));
  if (status === 'ok' || cases.some(({ verdict }) => verdict === 'failure')) return cases;
  const message = errors[0]?.message ?? `${status} with exit code ${exitCode}`;
  const body = errors.map(explain).join('\n');
  return [...cases, { name: 'run', classname: scenario, ms: 0, verdict: 'error', message, body }];
}

function stepCase(step: StepReport, scenario: string, failed: boolean): TestCase {
  const { label, item, host, status, error, stdout, stderr } = step;
  const name = item === undefined ? label : `${label} (${item})`;
  const base = { name, classname: host ? `${scenario}.${host}` : scenario, ms: step.durationMs, stdout, stderr };
  if (failed) return { ...base, verdict: 'failure', message: error?.message, body: error && explain(error) };
  if (status === 'failed') return { ...base, stderr: `${stderr ?? ''}failed but allowed: ${error?.message ?? ''}\n` };
  return status === 'ok' ? base : { ...base, verdict: 'skipped', message: step.reason ?? status };
}

const explain = ({ message, step, help }: Failure): string => [message, step?.source, help].filter(Boolean).join('\n');

function caseLines({ name, classname, ms, verdict, message = '', body = '', stdout, stderr }: TestCase): string[] {
  const inner = [
    verdict && `<${verdict}${attributes({ message })}>${escapeXml(body)}</${verdict}>`,
    stdout && `<system-out>${escapeXml(stdout)}</system-out>`,
    stderr && `<system-err>${escapeXml(stderr)}</system-err>`,
  ].flatMap((line) => (line ? `      ${line}` : []));
  const open = `    <testcase${attributes({ name, classname, time: seconds(ms) })}`;
  return inner.length > 0 ? [`${open}>`, ...inner, '    </testcase>'] : [`${open}/>`];
}

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(String(value)).replaceAll('\n', '&#10;')}"`)
    .join('');

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

/** XML has no way at all to write most control characters. */
const escapeXml = (text: string): string =>
  text.replace(/[&<>"\uFFFE\uFFFF]|[^\P{Cc}\n\t]/gu, (character) => ENTITIES[character] ?? '\uFFFD');
