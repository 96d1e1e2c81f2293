import { shortName } from '../../jinja/filters/index.ts';
import { Rendering, type TemplateFinder } from '../../jinja/run/rendering.ts';
import type { JinjaScope } from '../../jinja/run/scope.ts';
import type { JinjaTree } from '../../jinja/syntax/tree.ts';
import { operate } from '../../jinja/values/operators.ts';
import { Callable, type JinjaValue } from '../../jinja/values/value.ts';
import { isTemplate } from '../data.ts';
import { isTime, operateOnTimes } from './filters/moments.ts';
import { PLAY_LIBRARY } from './library.ts';
import { derivedSecrets } from './secrets.ts';

/** What all the templates of one read have met so far. */
export interface ReadingMarks {
  secrets: Set<string>;
  /** What filters such as `to_json` gave, which stays text however much it looks like data. */
  keptTexts: Set<string>;
}

export const LOOKUP_FUNCTIONS = ['lookup', 'query', 'q'];

const GIVES_TEXT = ['string', 'to_json', 'to_nice_json', 'to_yaml', 'to_nice_yaml'];
const PASSES_ON = ['default', 'd', 'ternary', 'mandatory', 'first', 'last'];
const MAKES_VALUES: JinjaTree['is'][] = ['filter', 'call', 'binary', 'slice', 'index'];

/** Jinja with what playbooks add to it: their library, times, templates in a lookup's terms, and following secrets. */
export class PlayRendering extends Rendering {
  /** Of the expression that is being evaluated. */
  #operands: JinjaValue[] | undefined;
  #isInLookup = false;

  constructor(
    find: TemplateFinder,
    private readonly marks: ReadingMarks,
    private readonly fill: (text: string, scope: JinjaScope) => JinjaValue,
  ) {
    super(find, false, PLAY_LIBRARY);
  }

  override evaluate(tree: JinjaTree, scope: JinjaScope): JinjaValue {
    const [outer, wasInLookup] = [this.#operands, this.#isInLookup];
    const operands: JinjaValue[] = [];
    this.#operands = operands;
    this.#isInLookup ||= tree.is === 'call' && tree.of.is === 'name' && LOOKUP_FUNCTIONS.includes(tree.of.name);
    try {
      const value = this.#valueOf(tree, scope);
      // A method's operands include the value that it belongs to.
      outer?.push(value instanceof Callable ? operands : value);
      this.#note(tree, operands, value);
      return value;
    } finally {
      [this.#operands, this.#isInLookup] = [outer, wasInLookup];
    }
  }

  #valueOf(tree: JinjaTree, scope: JinjaScope): JinjaValue {
    // Only what the template itself spells out is filled in, as in `lookup('file', '{{ role_path }}/key')`.
    if (tree.is === 'literal' && this.#isInLookup && typeof tree.value === 'string' && isTemplate(tree.value))
      return this.fill(tree.value, scope);
    if (tree.is !== 'binary' || tree.operator === 'and' || tree.operator === 'or') return super.evaluate(tree, scope);
    const [left, right] = [this.evaluate(tree.left, scope), this.evaluate(tree.right, scope)];
    if (isTime(left) && isTime(right)) return operateOnTimes(tree.operator, left, right);
    const value = operate(tree.operator, left, right);
    return typeof value === 'string' ? value : this.counted(value);
  }

  #note(tree: JinjaTree, operands: JinjaValue[], value: JinjaValue): void {
    const { secrets, keptTexts } = this.marks;
    if (secrets.size > 0 && MAKES_VALUES.includes(tree.is))
      for (const text of derivedSecrets(secrets, operands, value)) secrets.add(text);
    if (tree.is !== 'filter' || typeof value !== 'string') return;
    if (GIVES_TEXT.includes(shortName(tree.name))) keptTexts.add(value);
    else if (!PASSES_ON.includes(shortName(tree.name))) keptTexts.delete(value);
  }
}
