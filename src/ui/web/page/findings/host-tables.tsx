// The tables with a row for each host: a preflight's, and a playbook's recap.

import type { ComponentChildren, VNode } from 'preact';
import type { HostSummary, PreflightResult, PreflightVerdict, TaskCounts } from '../../../../runtime/events.ts';
import { PREFLIGHT_CHECKS } from '../../../../runtime/preflight/findings.ts';
import { Quoted } from '../explore/problems.tsx';

const VERDICT_TONES: Record<PreflightVerdict, string> = { ok: 'good', failed: 'bad', unknown: 'warn' };
const COUNT_TONES: Record<keyof TaskCounts, string> = {
  ok: 'good',
  changed: 'warn',
  unreachable: 'bad',
  failed: 'bad',
  skipped: 'plain',
  rescued: 'warn',
  ignored: 'warn',
};

export function Preflight({ hosts, unknown }: PreflightResult): VNode {
  const rank = (host: PreflightResult['hosts'][number]): number => {
    const verdicts = PREFLIGHT_CHECKS.map((check) => host[check]);
    return verdicts.includes('failed') ? 2 : Number(verdicts.includes('unknown'));
  };
  const rows = hosts
    .toSorted((a, b) => rank(b) - rank(a))
    .map((host) => ({ name: host.name, cells: PREFLIGHT_CHECKS.map((check) => verdictCell(host[check])) }));
  return (
    <>
      <HostTable columns={PREFLIGHT_CHECKS} rows={rows} />
      <ul class="marked">
        {unknown.map((text) => (
          <li key={text}>
            <span class="badge warn">unknown</span>{' '}
            <span>
              <Quoted text={text} />
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

const verdictCell = (verdict: PreflightVerdict | undefined): VNode =>
  verdict ? (
    <span class={`badge ${VERDICT_TONES[verdict]}`}>{verdict}</span>
  ) : (
    <span class="dim" role="img" title="not needed, or not reached" aria-label="not needed, or not reached">
      –
    </span>
  );

export function Recap({ hosts }: { hosts: HostSummary[] }): VNode {
  const columns = Object.keys(COUNT_TONES) as (keyof TaskCounts)[];
  const rows = hosts.map(({ name, status, counts }) => ({
    name,
    cells: [
      status,
      ...columns.map((column) => (
        <span key={column} class={counts?.[column] ? `badge ${COUNT_TONES[column]}` : 'badge none'}>
          {counts?.[column] ?? 0}
        </span>
      )),
    ],
  }));
  return <HostTable columns={['result', ...columns]} rows={rows} />;
}

interface HostTableProps {
  columns: string[];
  rows: { name: string; cells: ComponentChildren[] }[];
}

function HostTable({ columns, rows }: HostTableProps): VNode {
  return (
    <table>
      <thead>
        <tr>
          {['host', ...columns].map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, cells }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {cells.map((cell, index) => (
              <td key={columns[index]}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
