import type { Entry, Step } from '../../../../program/index.ts';
import { alwaysEvaluated, settledTest } from '../../../../program/settled.ts';
import { childSteps, expressionsIn, isAction, runsOnHost, topSteps } from '../../../../program/walk.ts';
import { append } from '../../../append.ts';
import type { Code } from '../expressions/code.ts';
import { placeWord } from '../steps/sources.ts';
import { quote } from '../words.ts';
import { groupsOf, type SequenceCallers } from './step-groups.ts';

/** A shorter list of ids takes less room than a variable that holds it. */
const SHORTEST_NAMED_LIST = 20;

/** Works out all that can be before the first step, so that a fault there stops a run that has changed nothing. */
export function emitEarlyChecks(entry: Entry, code: Code): void {
  const { program } = code.script;
  for (const { name } of program.env) code.line(`settle_env ${quote(name)} || refuse_run ${quote(`env ${name}: `)}`);
  code.line('check_limit');
  code.line('mask_passwords');
  const { checks, callers } = checksOf(entry, code);
  const listWord = listNamer(code);
  for (const [check, steps] of checks) {
    const groups = groupsOf(steps, callers).map((levels) => quotedIfNeeded(levels.map(listWord).join('/')));
    code.line(`! any_kept ${groups.join(' ')} || { ${check}; } || refuse_run ${placeWord(steps[0] as Step)}`);
  }
}

const quotedIfNeeded = (group: string): string => (/[ $]/.test(group) ? `"${group}"` : group);

/** Keeps each long list of ids in a variable, since a sequence that runs on many hosts has a check for each. */
function listNamer(code: Code): (ids: string) => string {
  const variables = new Map<string, string>();
  return (ids) => {
    if (ids.length < SHORTEST_NAMED_LIST) return ids;
    const variable = variables.get(ids) ?? `_ids_${variables.size + 1}`;
    if (!variables.has(ids)) code.line(`local ${variable}=${quote(ids)}`);
    variables.set(ids, variable);
    return `$${variable}`;
  };
}

/** Each check, with the steps that call for it. */
function checksOf(entry: Entry, code: Code): { checks: Map<string, Step[]>; callers: SequenceCallers } {
  const checks = new Map<string, Step[]>();
  const callers: SequenceCallers = new Map();
  const isSettled = settledTest(entry, code.script);
  /** `outerHosts` is the command that finds the hosts around the step, if they are known before the run. */
  const visit = (step: Step, outerHosts: string | undefined, isCertain: boolean): void => {
    const { body } = step;
    const selector = step.hosts && code.script.literal(step.hosts.selector);
    let hosts = step.hosts ? selector && `expect_hosts ${quote(selector)}` : outerHosts;
    if (step.hosts && hosts) append(checks, hosts, step);
    const runs = isCertain && !step.when;
    if (step.delegate) {
      const delegate = code.script.literal(step.delegate.selector);
      hosts = hosts && delegate && `${hosts} && expect_delegate ${quote(delegate)}`;
      if (runs && hosts) append(checks, hosts, step);
    }
    if (runs && isAction(body)) {
      for (const expr of expressionsIn(body).flatMap(alwaysEvaluated).filter(isSettled))
        if (!code.constant(expr)) append(checks, `in_file_scope ${code.chain((chain) => chain.into(expr))}`, step);
      if (runsOnHost(body) && hosts) append(checks, `${hosts} && check_hosts`, step);
    }
    const called = new Set('sequence' in body && body.sequence ? body.steps : []);
    for (const child of childSteps(step)) {
      callers.set(child, called.has(child) ? step : callers.get(step));
      visit(child, hosts, runs);
    }
  };
  for (const step of topSteps(entry)) visit(step, '_expected=0', true);
  return { checks, callers };
}
