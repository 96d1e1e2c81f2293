// The lookups that ask the run itself: its variables, its hosts, its environment and its shell.
import { spawnSync } from 'node:child_process';
import { mistake } from '../../../jinja/errors.ts';
import { regexMatches, regexOf } from '../../../jinja/library/regex.ts';
import { JINJA_LIMITS } from '../../../jinja/limits.ts';
import { str } from '../../../jinja/values/print.ts';
import { asText, defined } from '../../../jinja/values/take.ts';
import { type JinjaValue, Undefined } from '../../../jinja/values/value.ts';
import { textOf } from '../../../values/bytes.ts';
import { splitLines } from '../../../values/python/text.ts';
import { isSecretEnv } from '../../../values/secrets/names.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { LookupContext, LookupOptions, PlayLookup } from './definition.ts';

function environment(terms: JinjaValue[], options: LookupOptions, context: LookupContext): JinjaValue[] {
  return terms.map((term) => {
    const [name = ''] = asText(term).trim().split(/\s+/);
    const text = context.controller.env[name];
    if (text !== undefined && isSecretEnv(name, text, [])) context.keepSecret(text);
    return text ?? defined(options.has('default') ? (options.get('default') ?? null) : '');
  });
}

function variables(terms: JinjaValue[], options: LookupOptions, context: LookupContext): JinjaValue[] {
  return terms.map(asText).map((name) => {
    const value = context.variable(name);
    if (value !== undefined) return defined(value);
    return options.get('default') ?? new Undefined(`\`${name}\` is undefined`).fail();
  });
}

const variableNames = (terms: JinjaValue[], _: LookupOptions, context: LookupContext): string[] =>
  terms.flatMap((term) => context.names().filter((name) => regexMatches(name, regexOf(term, ''))));

/** It runs in the play's folder, in a check too, and again at each read. */
function outputOf(command: JinjaValue, { controller, playFolder }: LookupContext): string {
  if (controller.onlyLooks)
    mistake(
      "a read-only tool does not run a lookup's command, which could change anything",
      'give that variable with -e when starting the server, or start it with --check',
    );
  const { error, status, signal, stdout, stderr } = spawnSync('/bin/sh', ['-c', str(command)], {
    cwd: playFolder,
    env: controller.env,
    maxBuffer: JINJA_LIMITS.characters,
  });
  if (error) mistake(`the lookup's command cannot be run: ${systemReason(error)}`);
  const complaint = textOf(stderr).trim();
  if (status !== 0) mistake(`the lookup's command ended with ${status ?? signal}${complaint && `: ${complaint}`}`);
  // A warning belongs to no task, so nothing could hide it under `no_log`.
  if (complaint) controller.warn("a lookup's command wrote to stderr; to see what, add `2>&1` to it");
  return textOf(stdout);
}

export const RUN_LOOKUPS: Record<string, PlayLookup> = {
  env: { options: ['default'], run: environment },
  vars: { options: ['default'], run: variables },
  varnames: { run: variableNames },
  inventory_hostnames: { run: (terms, _, { controller }) => controller.hostsMatching(terms.flat().map(str).join(',')) },
  pipe: { run: (terms, _, context) => terms.map((term) => outputOf(term, context).trimEnd()) },
  lines: { run: (terms, _, context) => terms.flatMap((term) => splitLines(outputOf(term, context))) },
};
