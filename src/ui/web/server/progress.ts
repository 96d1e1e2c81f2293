import { toJson } from '../../../values/json.ts';
import type { Value } from '../../../values/value.ts';
import { followUpOf } from '../../model/launch/run-kind.ts';
import type { Cursor, RunUpdate } from '../api.ts';
import type { ShownRun } from './runner.ts';

const LINES_AT_ONCE = 10_000;

/** What has changed since the cursor. The page asks again and again, so a slow or closed one holds nothing up. */
export function progressSince(run: ShownRun, cursor: Cursor): RunUpdate {
  const { id, title, choice, controller, kind, offered, resumption } = run;
  const { state, log, prompt, stopping } = controller;
  const { startedAt, dryRun, check, plan, result } = state;
  const { revision, line } = cursor.run === id ? cursor : { revision: 0, line: 0 };
  const from = Math.max(0, line - log.dropped);
  const lines = log.lines.slice(from, from + LINES_AT_ONCE);
  return {
    cursor: { run: id, revision: state.revision, line: log.dropped + from + lines.length },
    hasMore: from + lines.length < log.lines.length,
    title,
    choice,
    startedAt,
    kind,
    resumption,
    followUp: result && followUpOf(kind, result, offered),
    dryRun,
    check,
    prompt,
    stopping,
    plan: revision === 0 ? plan : undefined,
    steps: [...state.steps.values()].filter((node) => node.revision > revision),
    lines,
    unfinished: log.unfinished,
    dropped: log.dropped,
    result: result && { ...result, value: textOf(result.value) },
  };
}

function textOf(value: Value): string | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'string' ? value : toJson(value, 2);
}
