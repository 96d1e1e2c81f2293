import { tableAt } from '../../../files/documents/build.ts';
import { scalarsIn } from '../../../files/documents/node.ts';
import { KEYWORDS } from '../../../playbook/keywords.ts';
import { shortModuleName } from '../../../playbook/modules/index.ts';
import { FREE_FORM, mainName } from '../../../playbook/modules/options.ts';
import { own } from '../../../values/operators.ts';
import type { DocumentCursor } from '../../position/cursor.ts';
import { openJinjaTag } from '../../position/holes.ts';
import { LETTERS, plainValues, type Vocabulary } from '../common/meaning.ts';
import { hostNames } from './hosts.ts';
import type { PlayAnswer } from './inquiry.ts';
import { optionsOf } from './keys.ts';
import type { PartAtCursor } from './parts.ts';
import { filesOfRole, handlerNames, localFiles, roleNames, taskFiles } from './references.ts';
import { playExpression } from './variables.ts';

type AskPlaybook = () => PlayAnswer | undefined;
type TaskModule = NonNullable<PartAtCursor['module']>;

/** The options whose text is an expression without braces. */
const CONDITIONS = ['assert.that', 'debug.var'];

export async function playValues(
  cursor: DocumentCursor,
  part: PartAtCursor | undefined,
  ask: AskPlaybook,
): Promise<Vocabulary | undefined> {
  const { before, after } = cursor;
  const code = openJinjaTag(before);
  if (code !== undefined) return playExpression(code, before, ask);
  if (!part) return undefined;
  const { kind, module } = part;
  const [key, option, ...deeper] = part.path.filter((step) => typeof step === 'string');
  if (module && (key === module.key || key === 'args') && deeper.length === 0)
    return option === undefined ? inlineOptions(cursor, module, ask) : optionValues(option, cursor, module, ask);
  if (option !== undefined) return undefined;
  const { isCondition, isSwitch, honours } = own(KEYWORDS, key ?? '') ?? {};
  if (isCondition) return playExpression(before, before, ask);
  if (isSwitch) return { letter: LETTERS.name, meanings: plainValues([true, false]) };
  if (honours) return { letter: LETTERS.dotted, meanings: plainValues(honours) };
  if (key === 'hosts' || key === 'delegate_to') {
    const answer = ask();
    return answer && hostNames(answer, key === 'hosts');
  }
  const answering = (use: (answer: PlayAnswer) => Vocabulary): Vocabulary | undefined => {
    const answer = ask();
    return answer && use(answer);
  };
  if (kind === 'role' && [undefined, 'role', 'name'].includes(key))
    return answering((answer) => roleNames(before + after, answer));
  if (key === 'notify') return answering(handlerNames);
  if (key === 'vars_files') return answering((answer) => localFiles(before, 'vars', answer));
  if (shortModuleName(key ?? '') === 'import_playbook') return answering((answer) => taskFiles(before, true, answer));
  return undefined;
}

/** Options written as `src=a dest=b`, or one without its name, as in `include_tasks: a.yml`. */
function inlineOptions(cursor: DocumentCursor, module: TaskModule, ask: AskPlaybook): Vocabulary | undefined {
  const [, name, before = ''] = /(?:^|\s)(\w+)=(\S*)$/.exec(cursor.before) ?? [];
  if (name !== undefined) {
    const values = optionValues(name, { ...cursor, before, after: cursor.after.replace(/\s.*/, '') }, module, ask);
    return values && { ...values, letter: new RegExp(`(?![\\s=])${values.letter.source}`) };
  }
  const { options, isFreeForm } = module.row;
  const unnamed = options[FREE_FORM]?.choices ? FREE_FORM : /_(?:tasks|vars)$/.test(module.name) ? 'file' : undefined;
  if (unnamed) return optionValues(unnamed, cursor, module, ask);
  if (isFreeForm || cursor.is === 'either') return undefined;
  const named = optionsOf(module.row);
  return { ...named, meanings: named.meanings.map((meaning) => ({ ...meaning, suffix: '=' })) };
}

function optionValues(
  written: string,
  cursor: DocumentCursor,
  module: TaskModule,
  ask: AskPlaybook,
): Vocabulary | undefined {
  const { before, after, nodes } = cursor;
  const name = mainName(module.row, written) ?? written;
  const { choices, type, localFileIn } = own(module.row.options, name) ?? {};
  if (CONDITIONS.includes(`${module.name}.${name}`)) return playExpression(before, before, ask);
  if (choices || type === 'boolean') return { letter: LETTERS.dotted, meanings: plainValues(choices ?? [true, false]) };
  const [, verb, noun] = /^(import|include)_(tasks|role)$/.exec(module.name) ?? [];
  const answer = localFileIn || noun ? ask() : undefined;
  if (!answer) return undefined;
  if (localFileIn) return localFiles(before, localFileIn, answer);
  if (noun === 'tasks') return taskFiles(before, verb === 'import', answer);
  if (name === 'name') return roleNames(before + after, answer);
  const { name: role, role: aliased } = tableAt(nodes.at(-2))?.fields ?? {};
  return filesOfRole(scalarsIn(role ?? aliased)[0]?.text ?? '', name.replace(/_from$/, ''), before, answer);
}
