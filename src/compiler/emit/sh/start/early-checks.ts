import type { Entry, Step } from '../../../../program/index.ts';
import { alwaysEvaluated, settledTest } from '../../../../program/settled.ts';
import { childSteps, expressionsIn, isAction, runsOnHost, topSteps } from '../../../../program/walk.ts';
import { append } from '../../../append.ts';
import type { Code } from '../expressions/code.ts';
import { placeWord } from '../steps/sources.ts';
import { quote } from '../words.ts';
import { groupWords } from './step-groups.ts';

/** Works out all that can be before the first step, so that a fault there stops a run that has changed nothing. */
export function emitEarlyChecks(entry: Entry, code: Code): void {
  const { program } = code.script;
  for (const { name } of program.env) code.line(`settle_env ${quote(name)} || refuse_run ${quote(`env ${name}: `)}`);
  code.line('check_limit');
  code.line('mask_passwords');
  const wordsFor = groupWords(entry, code);
  for (const [check, steps] of checksOf(entry, code)) {
    const groups = wordsFor(steps);
    code.line(`! any_kept ${groups.join(' ')} || { ${check}; } || refuse_run ${placeWord(steps[0] as Step)}`);
  }
}

/** Each check, with the steps that call for it. */
function checksOf(entry: Entry, code: Code): Map<string, Step[]> {
  const checks = new Map<string, Step[]>();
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
    for (const child of childSteps(step)) visit(child, hosts, runs);
  };
  for (const step of topSteps(entry)) visit(step, '_expected=0', true);
  return checks;
}
