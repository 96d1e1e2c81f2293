// A playbook's part of the plan. It is written from what runs, and not from the outline that the views draw.
import { createHash } from 'node:crypto';
import { isPlayTable, isTemplate, textsIn } from '../../playbook/data.ts';
import { moduleNamed } from '../../playbook/modules/index.ts';
import { FREE_FORM } from '../../playbook/modules/options.ts';
import type { Span } from '../../program/index.ts';
import type { Play, Playbook, PlayData, PlayEntry, PlayItem, PlayTask, RoleUse } from '../../program/playbook.ts';
import { isPlayBlock } from '../../program/playbook.ts';
import { fileAndLine } from '../../program/span.ts';
import { holdsSecret } from '../../values/secrets/secret-name.ts';
import { indented, section } from '../header.ts';

/** Of a module that runs code, these are data. */
const NO_CODE = ['chdir', 'creates', 'removes', 'stdin_add_newline', 'strip_empty_ends'];
const RUNS_HERE = /\b(?:lookup|query|q)\(\s*["'][\w.]*\b(?:pipe|lines)["']/;
/** Text that cannot be taken for a number, a boolean, a list or a table, and has no space at its ends. */
const PLAIN_TEXT = /^(?!(?:true|false|null|NaN|Infinity)$)[A-Za-z_/~](?:.*\S)?$/;

const isSecretOption = (module: string | undefined, key: string): boolean =>
  module !== undefined && moduleNamed(module)?.options[key]?.isSecret === true;

/** Each different secret gets a number in `secrets`, which only tells it from the others. */
export class PlaybookWriter {
  constructor(
    private readonly showsPlaces: boolean,
    private readonly secrets = new Map<string, number>(),
  ) {}

  lines({ plays, taskFiles, roles, rolePaths, collectionPaths = [] }: Playbook): string[] {
    const byPath = <Value>(table: Record<string, Value>): [string, Value][] =>
      Object.entries(table).sort(([a], [b]) => (a < b ? -1 : 1));
    return [
      ...section('Roles are looked for in:', [...rolePaths, ...collectionPaths]),
      ...plays.flatMap((play) => this.#play(play)),
      ...byPath(roles).flatMap(([folder, { name, dependencies, allowsDuplicates }]) =>
        section(`Role ${name} in ${folder}:`, [
          ...(allowsDuplicates ? ['allow_duplicates: true'] : []),
          ...section('dependencies:', this.#roleUses(dependencies)),
        ]),
      ),
      ...byPath(taskFiles).flatMap(([path, items]) => [`Tasks in ${path}:`, ...indented(this.#items(items))]),
    ];
  }

  /** One keyword or variable, or one option of this module, as a name and a text. */
  setting(entry: PlayEntry, module?: string): [name: string, text: string] {
    const [first = '', ...rest] = this.#entries([entry], (key) => isSecretOption(module, key));
    const [, name = '', text = ''] = /^(.*?): (.*)$/s.exec(first) ?? [];
    return [name, rest.length > 0 ? rest.map((line) => line.replace(/^ *\| /, '')).join('\n') : text];
  }

  #title(words: (string | false | undefined)[], { name, at }: { name?: string; at: Span }): string {
    const place = this.showsPlaces && `(${fileAndLine(at)})`;
    return [...words, name !== undefined && JSON.stringify(name), place].filter(Boolean).join(' ');
  }

  #play(play: Play): string[] {
    const lines = [
      ...this.#settings(play),
      ...section('pre_tasks:', this.#items(play.preTasks)),
      ...section('roles:', this.#roleUses(play.roles)),
      ...section('tasks:', this.#items(play.tasks)),
      ...section('post_tasks:', this.#items(play.postTasks)),
      ...section('handlers:', this.#items(play.handlers)),
    ];
    return [`${this.#title(['Play', play.folder !== '.' && `in ${play.folder}`], play)}:`, ...indented(lines)];
  }

  #roleUses(uses: RoleUse[]): string[] {
    return uses.flatMap((use) => [
      this.#title(['-', use.folder], use),
      ...indented([...this.#settings(use), ...section('parameters:', this.#entries(use.parameters))]),
    ]);
  }

  #items(items: PlayItem[]): string[] {
    return items.flatMap((item) => {
      if (!isPlayBlock(item)) return this.#task(item);
      const cleanup = [
        ...section('rescue:', this.#items(item.rescue)),
        ...section('always:', this.#items(item.always)),
      ];
      return [
        this.#title(['- block'], item),
        ...indented([...this.#settings(item), ...this.#items(item.block), ...cleanup]),
      ];
    });
  }

  #task(task: PlayTask): string[] {
    const { module, options, computedOptions, imported, lacks } = task;
    const lines = [
      ...section(
        'options:',
        this.#entries(options, (key) => isSecretOption(module, key)),
      ),
      ...this.#entries(computedOptions ? [computedOptions] : []),
      ...this.#settings(task),
      ...(imported === undefined ? [] : [`imports: ${imported}`]),
      ...(lacks ? [`fails if it is reached: ${lacks.message}`] : []),
    ];
    return [this.#title(['-', module, makesValuesCode(task) && '[values become code]'], task), ...indented(lines)];
  }

  #settings({ keywords, vars }: { keywords: PlayEntry[]; vars: PlayEntry[] }): string[] {
    return [...this.#entries(keywords), ...section('vars:', this.#entries(vars))];
  }

  #entries(entries: PlayEntry[], isSecret = (_key: string) => false): string[] {
    return entries.flatMap(({ key, data }) => {
      const name = key === FREE_FORM ? '(text)' : /^\w+$/.test(key) ? key : JSON.stringify(key);
      const runsHere =
        key === 'with_lines' || key === 'with_pipe' || textsIn(data).some((text) => RUNS_HERE.test(text));
      const label = `${name}${runsHere ? ' [runs a command on this machine]' : ''}:`;
      const hides = isSecret(key) || holdsSecret(key);
      if (typeof data !== 'string' || (hides && !isTemplate(data))) return [`${label} ${this.#inline(data, hides)}`];
      if (!/.\n./s.test(data)) return [`${label} ${PLAIN_TEXT.test(data) ? data : JSON.stringify(data)}`];
      const lines = data.replace(/\n$/, '').split('\n');
      return section(
        `${label} ${data.endsWith('\n') ? '|' : '|-'}`,
        lines.map((line) => `| ${line}`),
      );
    });
  }

  /** A template is never hidden, since it may run a command. */
  #inline(data: PlayData, hides: boolean): string {
    if (typeof data === 'string') return hides && data && !isTemplate(data) ? this.#hidden(data) : JSON.stringify(data);
    if (typeof data === 'number' && hides) return this.#hidden(`${data}`);
    if (typeof data !== 'object' || data === null) return `${data}`;
    if (Array.isArray(data)) return `[${data.map((item) => this.#inline(item, hides)).join(', ')}]`;
    if (isPlayTable(data)) {
      const pairs = data.pairs.map(
        ([key, value]) => `${this.#inline(key, false)}: ${this.#inline(value, holdsSecret(`${key}`))}`,
      );
      return `{${pairs.join(', ')}}`;
    }
    if ('unsafe' in data) return `!unsafe ${hides ? this.#hidden(data.unsafe) : JSON.stringify(data.unsafe)}`;
    if ('vault' in data) return `!vault with sha256 ${createHash('sha256').update(data.vault).digest('hex')}`;
    return 'float' in data ? `${data.float}`.replace(/^-?\d+$/, '$&.0') : data.largeInteger;
  }

  #hidden(secret: string): string {
    if (!this.secrets.has(secret)) this.secrets.set(secret, this.secrets.size + 1);
    return `*** (secret ${this.secrets.get(secret)})`;
  }
}

/** Unlike a scenario, a playbook writes its values into commands, as Ansible does. */
function makesValuesCode({ module, options, computedOptions }: PlayTask): boolean {
  const runsCode = moduleNamed(module)?.runsCode === true;
  const code = options.filter(({ key }) => key === 'validate' || (runsCode && !NO_CODE.includes(key)));
  return (runsCode && computedOptions !== undefined) || code.some(({ data }) => textsIn(data).some(isTemplate));
}
