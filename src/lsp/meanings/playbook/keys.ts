// Keywords, modules and their options, from the tables that the compiler checks them by.
import { BLOCK_LISTS, isLoopKeyword, KEYS } from '../../../compiler/playbook/read/keywords.ts';
import { tableAt } from '../../../files/documents/build.ts';
import type { TableNode } from '../../../files/documents/node.ts';
import { str } from '../../../jinja/values/print.ts';
import { KEYWORDS, LOOP_CONTROL_KEYS, PROMPT_KEYS } from '../../../playbook/keywords.ts';
import type { PlayModule } from '../../../playbook/modules/definition.ts';
import { MODULES, shortModuleName } from '../../../playbook/modules/index.ts';
import { FREE_FORM, mainName } from '../../../playbook/modules/options.ts';
import { LOOKUPS } from '../../../playbook/templating/lookups/index.ts';
import { own } from '../../../values/operators.ts';
import type { DocumentCursor } from '../../position/cursor.ts';
import { LETTERS, type Meaning, type Vocabulary } from '../common/meaning.ts';
import type { PartAtCursor } from './parts.ts';

export function playKeys(cursor: DocumentCursor, part: PartAtCursor): Vocabulary | undefined {
  const table = tableAt(cursor.nodes.at(-1));
  const keywords = (names: string[]): Vocabulary => ({ letter: LETTERS.name, meanings: keywordsIn(names, table) });
  const { path, module } = part;
  const [key] = path;
  if (key === undefined) return keysOfPart(part, cursor.before + cursor.after);
  if (path.length === 1 && key === 'loop_control') return keywords(LOOP_CONTROL_KEYS);
  if (path.length === 2 && key === 'vars_prompt') return keywords(PROMPT_KEYS);
  if (!module || (key !== module.key && key !== 'args')) return undefined;
  if (path.length === 1) return optionsOf(module.row, table);
  return path.length === 2 && path[1] === 'apply' ? keywords(KEYS.apply) : undefined;
}

function keysOfPart({ kind, table, module }: PartAtCursor, word: string): Vocabulary {
  const listed = (names: string[], modules: Meaning[] = []): Vocabulary => ({
    letter: LETTERS.dotted,
    meanings: [...modules, ...keywordsIn(names, table), ...(names.includes('loop') ? lookupLoops(table) : [])],
    fold: shortModuleName,
  });
  if (kind === 'play') return listed([...KEYS.play, 'import_playbook']);
  if (kind === 'role') return listed([...KEYS.role, 'role']);
  if (BLOCK_LISTS.some((key) => table?.keys.has(key))) return listed(KEYS.block);
  if (module) return listed(KEYS[module.name.startsWith('include_') ? 'include' : kind]);
  return listed([...KEYS[kind], ...BLOCK_LISTS], modulesFor(word));
}

const keywordsIn = (names: string[], table: TableNode | undefined): Meaning[] =>
  names.map((name) => {
    const { on, lacks, honours, isCondition, isSwitch } = own(KEYWORDS, name) ?? {};
    const sentences = [
      on && `It goes on: ${on.join(', ')}.`,
      isCondition && 'It is an expression without braces.',
      isSwitch && 'It is true or false.',
      honours && `scc has ${honours.join(', ')}.`,
      lacks && `scc lacks it; ${lacks}.`,
    ];
    const isHidden = lacks !== undefined || table?.keys.has(name);
    return { name, kind: 'key', type: 'keyword', about: sentences.filter(Boolean).join(' '), isHidden };
  });

/** A task has at most one loop. */
const lookupLoops = (table: TableNode | undefined): Meaning[] =>
  Object.keys(LOOKUPS).map((name) => ({
    name: `with_${name}`,
    kind: 'key',
    type: 'keyword',
    about: `It loops over what the lookup \`${name}\` gives.`,
    isHidden: [...(table?.keys.keys() ?? [])].some(isLoopKeyword),
  }));

/** They come with their collections once the word has a dot. */
const modulesFor = (word: string): Meaning[] =>
  Object.entries(MODULES).map(([name, { collection = 'ansible.builtin', options, differs }]) => {
    const names = Object.keys(options).filter((option) => option !== FREE_FORM);
    return {
      name: word.includes('.') ? `${collection}.${name}` : name,
      kind: 'action',
      type: `module of ${collection}`,
      about: [names.length > 0 && `Its options are ${names.join(', ')}.`, differs].filter(Boolean).join(' '),
    };
  });

export function optionsOf(module: PlayModule, table?: TableNode): Vocabulary {
  const fold = (name: string): string => mainName(module, name) ?? name;
  const given = [...(table?.keys.keys() ?? [])].map(fold);
  const honoured = Object.entries(module.options).map(([name, option]): Meaning => {
    const sentences = [
      option.isRequired && 'Required.',
      option.localFileIn && `A file on this machine, which is looked for in \`${option.localFileIn}\` too.`,
      option.choices && `One of ${option.choices.join(', ')}.`,
      option.default !== undefined && `By default ${str(option.default) || 'empty'}.`,
      option.aliases && `Also called ${option.aliases.join(', ')}.`,
    ];
    const isHidden = name === FREE_FORM || given.includes(name);
    return { name, kind: 'key', type: option.type, about: sentences.filter(Boolean).join(' '), isHidden };
  });
  const lacking = Object.keys(module.lacks ?? {}).map(
    (name): Meaning => ({ name, kind: 'key', about: 'Ansible has this option, and scc lacks it.', isHidden: true }),
  );
  return { letter: LETTERS.identifier, meanings: [...honoured, ...lacking], fold };
}
