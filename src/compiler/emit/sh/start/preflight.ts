import type { Entry, Step } from '../../../../program/index.ts';
import { alwaysEvaluated, settledTest } from '../../../../program/settled.ts';
import { sourceOf } from '../../../../program/source-of.ts';
import { allSteps, childSteps, expressionsIn, isAction, runsOnHost, topSteps } from '../../../../program/walk.ts';
import { sourceWords } from '../actions/file-words.ts';
import type { Code } from '../code.ts';
import { quote } from '../words.ts';

const placeOf = ({ at }: Step): string => quote(`${at.file}:${at.line}: `);

/** Works out all that can be before the first step, so that a fault there stops a run that has changed nothing. */
export function emitPreflight(entry: Entry, code: Code): void {
  const { program } = code.script;
  for (const { name } of program.env) code.line(`settle_env ${quote(name)} || refuse_run ${quote(`env ${name}: `)}`);
  code.line('check_limit');
  code.line('mask_passwords');
  for (const [check, steps] of checksOf(entry, code)) {
    const [first] = steps as [Step];
    code.line(`! any_kept ${steps.map(({ id }) => id).join(' ')} || { ${check}; } || refuse_run ${placeOf(first)}`);
  }
  for (const step of allSteps(entry.body.steps)) if (step.sourceIsReady) lookForSource(step, code);
}

/** Each check, with the steps that call for it. */
function checksOf(entry: Entry, code: Code): Map<string, Step[]> {
  const checks = new Map<string, Step[]>();
  const add = (check: string, step: Step): unknown => checks.get(check)?.push(step) ?? checks.set(check, [step]);
  const isSettled = settledTest(entry, code.script);
  const visit = (step: Step, outer: string | undefined, isCertain: boolean): void => {
    const selector = step.hosts && code.script.literal(step.hosts.selector);
    const hosts = step.hosts ? selector && `expect_hosts ${quote(selector)}` : outer;
    if (step.hosts && hosts) add(hosts, step);
    const runs = isCertain && !step.when;
    if (runs && isAction(step.body)) {
      for (const expr of expressionsIn(step.body).flatMap(alwaysEvaluated).filter(isSettled))
        if (!code.constant(expr)) add(`in_file_scope ${code.chain((chain) => chain.into(expr))}`, step);
      if (runsOnHost(step.body) && hosts) add(`${hosts} && check_hosts`, step);
    }
    for (const child of childSteps(step)) visit(child, hosts, runs);
  };
  for (const step of topSteps(entry)) visit(step, '_expected=0', true);
  return checks;
}

function lookForSource(step: Step, code: Code): void {
  const { body, id } = step;
  const source = sourceOf(step);
  if (!source) return;
  const write = (own: Code): void => {
    const words = sourceWords(source, own);
    if (body.action === 'sftp_copy') own.run('source_exists', ...words, quote(`${body.embed ?? ''}`));
    else own.run('find_script', ...words);
  };
  const lookFor = code.script.define(`source_of_step_${id}`, 'its local file', write, step.at);
  code.line(`! looks_for_sources || is_left_out ${id} || ${lookFor} || refuse_run ${placeOf(step)}`);
}
