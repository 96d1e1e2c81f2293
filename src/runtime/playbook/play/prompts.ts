// `vars_prompt`

import { str } from '../../../jinja/values/print.ts';
import type { Dict, JinjaValue } from '../../../jinja/values/value.ts';
import { PROMPT_KEYS } from '../../../playbook/keywords.ts';
import { booleanOf } from '../../../playbook/modules/options.ts';
import type { PlayVariables } from '../../../playbook/variables/index.ts';
import { RunError } from '../../../values/errors.ts';
import type { Run } from '../../engine/frame.ts';
import type { TaskKeywords } from '../basics/keywords.ts';

/** A name that `-e` has set is not asked for. */
export async function askPrompts(
  keywords: TaskKeywords,
  variables: PlayVariables,
  run: Run,
): Promise<Map<string, JinjaValue>> {
  const answers = new Map<string, JinjaValue>();
  for (const prompt of keywords.tables('vars_prompt')) {
    const name = str(prompt.get('name') ?? '');
    if (!name) throw new RunError('an entry of `vars_prompt` has no `name`');
    if (variables.isGiven(name)) continue;
    const lacking = prompt.keys().find((key) => !PROMPT_KEYS.includes(str(key)));
    if (lacking)
      throw new RunError(`scc's \`vars_prompt\` lacks \`${str(lacking)}\``, `give the value with -e ${name}=…`);
    answers.set(name, await answerTo(name, prompt, variables, run));
  }
  return answers;
}

async function answerTo(name: string, prompt: Dict, variables: PlayVariables, run: Run): Promise<JinjaValue> {
  const written = prompt.get('default') ?? null;
  // An answer is text, even one that nobody has typed.
  const fallback = written === null ? null : str(written);
  const isPrivate = booleanOf(prompt.get('private') ?? true);
  const given = run.options.answers?.get(name);
  if (given && isPrivate) variables.addSecret(given);
  if (given !== undefined) return given === '' ? (fallback ?? '') : given;
  const { ask } = run;
  if (!ask && fallback === null)
    throw new RunError(
      `there is no terminal on which to ask for ${name}`,
      `give it with -e ${name}=…, or in a file with -e @FILE`,
    );
  if (!ask) return fallback;
  const text = `${str(prompt.get('prompt') ?? name)}${fallback === null || isPrivate ? '' : ` [${fallback}]`}`;
  const question = (prefix: string): Promise<string> =>
    ask({ about: isPrivate ? 'secret' : 'text', text: run.masker.mask(prefix + text) }, run.signal);
  for (;;) {
    const answer = await question('');
    if (isPrivate) variables.addSecret(answer);
    if (!booleanOf(prompt.get('confirm') ?? false) || answer === (await question('Confirm '))) {
      run.options.onAnswer?.(name, answer);
      return answer === '' ? (fallback ?? '') : answer;
    }
    run.log('warn', 'the two answers differ');
  }
}
