// `ready`, `broken` and `log`, by which scc watches a command while it runs.

import { entriesOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { CommandAction, Expr, Probe, ReadyProbe } from '../../../program/index.ts';
import { toDuration } from '../../../values/convert.ts';
import { isHttpToken, isHttpUrl } from '../../../values/http-words.ts';
import { toCount, toPort, toTimeout } from '../../../values/settings.ts';
import { badValue } from '../../diagnostics/catalogue/steps.ts';
import type { StepFields, StepNode } from '../../schema/nodes.ts';
import { rejectBoth, rejectIdle, reportMissing } from '../actions/fields.ts';
import { flagOf, lowerTextTable, maybeText, nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerPath } from '../paths.ts';
import { lowerRegex } from '../regex.ts';
import { lowerOption, lowerText, lowerTyped, lowerWords } from '../values.ts';

type ProbeNode = NonNullable<StepFields['broken']>;

const ONE_THING = 'a probe looks for one thing';
const ALWAYS_STARTS = 'a command that keeps running is started in every run';

/** The options that make no sense for a step which ends before its command does. */
const NOT_WITH_READY = {
  capture: 'the command has not ended when the step does; `extract` reads what it has printed by then',
  finally: 'it would run as soon as the command is ready; give it to a block of `steps` around this one',
  undo: 'scc stops the command by itself',
  changed_when: 'the command has no result when the step ends',
  creates: ALWAYS_STARTS,
  removes: ALWAYS_STARTS,
  unless: ALWAYS_STARTS,
  applied: ALWAYS_STARTS,
};

export function lowerWatching(node: StepNode, place: Place): Pick<CommandAction, 'ready' | 'broken' | 'log'> {
  const { ready, broken, log } = node.fields;
  const readsOutput = [ready, broken].some((probe) => probe?.fields.output && !probe.fields.file);
  if (readsOutput || log) rejectHiddenOutput(node, place);
  return {
    ...(ready && { ready: lowerReady(ready, node, place) }),
    ...(broken && { broken: lowerProbe('broken', broken, place) }),
    ...(log && { log: lowerFile('log', log, place) }),
  };
}

/** A log and a probe get only what is shown, so that no secret reaches a file before it can be masked. */
function rejectHiddenOutput({ fields: { capture, extract, ready } }: StepNode, { lowering }: Place): void {
  const secret = entriesOf(extract).find(({ node }) => node.kind === 'table' && flagOf(node.fields.secret));
  const hider = secret?.keySpan ?? (ready ? undefined : capture?.span);
  const problem = "this hides the command's output, which `log` or a probe's `output` needs";
  if (hider) lowering.report(badValue(problem, 'take the value with an `extract` that is not secret'), hider);
}

function lowerReady(ready: NonNullable<StepFields['ready']>, step: StepNode, place: Place): ReadyProbe {
  const lastsForRun = ready.fields.scope?.text === 'run' || undefined;
  for (const [option, help] of Object.entries(NOT_WITH_READY)) rejectBoth(step, 'ready', option, help, place);
  if (flagOf(step.fields.once) && !lastsForRun)
    rejectBoth(step, 'ready', 'once', "it would end with the first host's steps; give `ready` a `scope: run`", place);
  return { ...lowerProbe('ready', ready, place), orDone: flagOf(ready.fields.or_done), lastsForRun };
}

function lowerProbe(option: string, node: ProbeNode, place: Place): Probe {
  const { port, host, url, headers, body, output, count, file, delay, interval, times, answer_within } = node.fields;
  checkFieldsFit(option, node, place);
  for (const [name, at] of headers?.keys ?? [])
    if (!isHttpToken(name))
      place.lowering.report(badValue(`"${name}" cannot be the name of a header`, 'use letters, digits and -'), at);
  return {
    port: lowerOption(port, place, 'port', toPort),
    host: host && (host.kind === 'list' ? lowerWords(host, place) : lowerTyped(host, place, 'words')),
    url: url && lowerUrl(url, place),
    headers: nonEmpty(lowerTextTable(headers, place)),
    body: maybeText(body, place),
    output: output && lowerRegex(output, place, 'm'),
    count: lowerOption(count, place, 'count', toCount),
    file: file && lowerFile('file', file, place),
    delay: lowerOption(delay, place, 'delay', toDuration),
    interval: lowerOption(interval, place, 'interval', toDuration),
    times: lowerOption(times, place, 'times', toCount),
    answerWithin: lowerOption(answer_within, place, 'answer_within', toTimeout),
  };
}

function checkFieldsFit(option: string, node: ProbeNode, place: Place): void {
  const { port, url, output } = node.fields;
  if (!port && !url && !output) {
    reportMissing(option, ['port', 'url', 'output'], node, place);
    return;
  }
  rejectBoth(node, 'port', 'url', ONE_THING, place);
  rejectBoth(node, port ? 'port' : 'url', 'output', ONE_THING, place);
  const rules: [field: string, fits: unknown, needs: string][] = [
    ['host', port, '`port`'],
    ['headers', url, '`url`'],
    ['body', url, '`url`'],
    ['count', output, '`output`'],
    ['file', output, '`output`'],
    ['answer_within', port ?? url, '`port` or `url`'],
  ];
  for (const [field, fits, needs] of rules) if (!fits) rejectIdle(node, field, needs, place);
}

function lowerUrl(node: ScalarNode, place: Place): Expr {
  const url = lowerText(node, place);
  if (url.kind === 'literal' && !isHttpUrl(String(url.value)))
    place.lowering.report(badValue('this is not a URL', 'write it as in "http://localhost:8080/health"'), node.span);
  return url;
}

function lowerFile(field: string, node: ScalarNode, place: Place): Expr {
  if (node.text === '') place.lowering.report(badValue(`\`${field}\` is empty`, 'give it a path'), node.span);
  return lowerPath(node, place);
}
