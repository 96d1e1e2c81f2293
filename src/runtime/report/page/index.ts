// A report as one page, which has no script and loads nothing.

import { createHash } from 'node:crypto';
import { formatDuration } from '../../../values/display.ts';
import { changedWord } from '../summary.ts';
import { TextBlocks } from './blocks.ts';
import { alike, badge, folded, html, Markup, nameList, type PageContent } from './markup.ts';
import type { HostMessage, PublishedReport } from './published.ts';
import { outputOf, stepList, titleOf, whereOf } from './steps.ts';
import { STYLE } from './style.ts';

export function renderPage(report: PublishedReport): string {
  const { product, scenario, status } = report;
  const title = product ? `${product.name} ${product.version}` : scenario;
  const blocks = new TextBlocks();
  const sections = Object.entries({
    Failures: folded(failures(report, blocks)),
    Hosts: hosts(report),
    Preflight: preflight(report),
    Rollback: folded(reversals(report.reversals ?? [])),
    Warnings: folded(warnings(report.warnings ?? [])),
    Changes: changes(report, blocks),
    Steps: stepList(report.steps, changedWord(report), blocks),
  }).filter(([, rows]) => rows.length > 0);
  const styleHash = createHash('sha256').update(STYLE).digest('base64');
  return html`<!doctype html>
<html lang="en" class="scc-report">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width">
<title>${title}: ${status}</title>
<style>${new Markup(STYLE)}</style>
<h1>${title} ${badge(status)}</h1>
<dl>${facts(report)}</dl>
<nav>${sections.map(([name]) => html`<a href="#${name}">${name}</a> `)}</nav>
${sections.map(([name, rows]) => html`<section id="${name}"><h2>${name}</h2>\n${rows}</section>\n`)}`.code;
}

function facts(report: PublishedReport): PageContent {
  const endsWithPreflight = report.preflight && report.steps.length === 0;
  const trial = report.dry_run ? 'dry run' : report.check ? 'check' : endsWithPreflight && 'preflight';
  return Object.entries({
    Scenario: report.scenario,
    'Entry point': report.entry,
    Mode: trial && `${trial}: nothing was changed`,
    Started: report.started_at.replace(/T(.{8}).*Z$/, ' $1 UTC'),
    Took: formatDuration(report.duration_ms),
    'Exit code': `${report.exit_code}`,
  }).map(([term, text]) => text && html`<div><dt>${term}</dt><dd>${text}</dd></div>`);
}

function failures({ errors, steps }: PublishedReport, blocks: TextBlocks): Markup[] {
  const byKey = new Map(steps.map((step) => [step.key, step]));
  const ran = errors.map((error) => ({ ...error, run: error.step && byKey.get(error.step.key) }));
  const groups = alike(ran, ({ message, step, run }) => [message, step?.id, run?.stdout, run?.stderr]);
  return groups.map((group) => {
    const [{ message, help, step, run }] = group;
    const place =
      step && html`<div>${titleOf(step)}${nameList(group.map((each) => each.step && whereOf(each.step)))}</div>`;
    const advice = help && html`<p><small>help: ${help}</small></p>`;
    return html`<article><p data-status="failed">${message}</p>${place}${advice}${run && outputOf(run, blocks)}</article>`;
  });
}

const hosts = (report: PublishedReport): PageContent[] =>
  alike(report.hosts, ({ status, changed }) => [status, changed])
    .sort(([a], [b]) => Number(a.status === 'done') - Number(b.status === 'done'))
    .map((group) => {
      const [{ status, changed }] = group;
      const note = `${group.length} of ${report.hosts.length}${changed ? `, ${changed} ${changedWord(report)} on each` : ''}`;
      return html`<article><aside>${note}</aside>${badge(status)}${nameList(group.map(({ name }) => name))}</article>`;
    });

function preflight({ preflight: { hosts = [], unknown = [] } = {} }: PublishedReport): Markup[] {
  const rows = alike(hosts, ({ name: _, ...verdicts }) => verdicts).map((group) => {
    const { name: _, ...verdicts } = group[0];
    const cells = Object.entries(verdicts).map(([check, verdict]) => verdict && html`${check} ${badge(verdict)} `);
    return html`<article>${nameList(group.map(({ name }) => name))}<div>${cells}</div></article>`;
  });
  return [...rows, ...folded(unknown.map((text) => html`<p>${badge('unknown')} ${text}</p>`))];
}

const bullets = (texts: string[]): Markup => html`<ul>${texts.map((text) => html`<li>${text}</li>`)}</ul>`;

function reversals(all: HostMessage[]): Markup[] {
  const byHost = alike(all, ({ host }) => host).map((ofHost) => ({
    host: ofHost[0].host,
    messages: ofHost.map(({ message }) => message),
  }));
  return alike(byHost, ({ messages }) => messages).map(
    (group) => html`<article>${nameList(group.map(({ host }) => host))}${bullets(group[0].messages)}</article>`,
  );
}

const warnings = (all: HostMessage[]): Markup[] =>
  alike(all, ({ message }) => message).map(
    (group) => html`<article><p>${group[0].message}</p>${nameList(group.map(({ host }) => host))}</article>`,
  );

function changes({ steps }: PublishedReport, blocks: TextBlocks): PageContent[] {
  const changing = steps.filter((step) => step.changes?.length);
  return alike(changing, ({ id }) => id).map((runs) => {
    const results = alike(runs, (run) => [run.changes, run.diff]).map((group) => {
      const [{ changes = [], diff, diff_truncated }] = group;
      const shown = blocks.show(
        'diff',
        diff,
        diff_truncated && "A report keeps only the first 64 KiB of a step's diff.",
      );
      return html`<div>${nameList(group.map(whereOf))}${bullets(changes)}${shown}</div>`;
    });
    return html`<article>${titleOf(runs[0])}${folded(results)}</article>\n`;
  });
}
