import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, PlayModule } from '../definition.ts';
import { linesOf, outputOf } from '../system/look.ts';

export const debconf: PlayModule = {
  options: {
    name: { type: 'text', aliases: ['pkg'], isRequired: true },
    question: { type: 'text', aliases: ['selection', 'setting'] },
    vtype: {
      type: 'text',
      choices: ['boolean', 'error', 'multiselect', 'note', 'password', 'seen', 'select', 'string', 'text', 'title'],
    },
    value: { type: 'text', aliases: ['answer'] },
    unseen: { type: 'boolean' },
  },
  operations: ['debconf'],
  differs: 'A password is left out of `current`.',
  async run(options, host) {
    const [name = '', question, type, value] = ['name', 'question', 'vtype', 'value'].map(options.text);
    const answers = await answersOf(name, host);
    if (question === undefined && type === undefined && value === undefined)
      return { changed: false, msg: '', current: answers };
    if (question === undefined || type === undefined || value === undefined)
      throw new RunError('`question`, `vtype` and `value` go together');

    const answer = type === 'boolean' ? value.toLowerCase() : value;
    // debconf shows no password, so Ansible takes each for a change.
    if (answers[question] === answer) return { changed: false, msg: '', current: answers };
    const field = type === 'password' ? 'password' : 'value';
    await host.operate('debconf', {
      package: name,
      question,
      type,
      [field]: answer || undefined,
      unseen: options.flag('unseen'),
    });
    const current = type === 'password' ? {} : { [question]: value };
    const previous = { ...(question in answers ? {} : answers), [question]: answers[question] ?? '' };
    return { changed: true, msg: '', current, previous };
  },
};

async function answersOf(name: string, host: ModuleHost): Promise<Record<string, string>> {
  const text = await outputOf(host, `the answers of ${name}`, { program: { argv: ['debconf-show', '--', name] } });
  const matches = linesOf(text).map((line) => /^[* ]*([^:]+):(.*)$/.exec(line) ?? []);
  return Object.fromEntries(
    matches.flatMap(([, question, answer = '']) => (question ? [[question, answer.trim()]] : [])),
  );
}
