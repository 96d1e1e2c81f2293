import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';
import type { Span } from '../../../../program/index.ts';
import { untranslatableRegex } from '../../../diagnostics/catalogue/shell-target.ts';
import { longWord } from '../words.ts';
import type { Code } from './code.ts';

const MOST_INSTRUCTIONS = 20_000;

class UnsupportedRegex extends Error {}

/** A word that holds the program which `matcher.awk` runs for this regex. */
export function regexWord(pattern: string, flags: string, code: Code, at?: Span): string {
  try {
    return longWord(new RegexCompiler(pattern, flags).program());
  } catch (error) {
    if (!(error instanceof UnsupportedRegex)) throw error;
    code.report(untranslatableRegex(error.message), at ?? code.at);
    return "''";
  }
}

/** Jumps are relative, so that the instructions of a part can be repeated as they are. */
class RegexCompiler {
  readonly #tree: AST.Pattern;
  readonly #groups: AST.CapturingGroup[];
  #slots: number;

  constructor(
    pattern: string,
    private readonly flags: string,
  ) {
    const unicode = /[uv]/.exec(flags);
    if (unicode) throw new UnsupportedRegex(`the \`${unicode[0]}\` flag`);
    this.#tree = new RegExpParser().parsePattern(pattern);
    this.#groups = groupsIn(this.#tree);
    this.#slots = 2 * this.#groups.length + 2;
  }

  program(): (string | number)[] {
    return [this.flags || '-', this.#groups.length, ...this.#choice(this.#tree.alternatives, false), 'end'];
  }

  #choice(alternatives: AST.Alternative[], isBackward: boolean): string[] {
    const [first, ...others] = alternatives;
    const elements = isBackward ? first?.elements.toReversed() : first?.elements;
    const own = elements?.flatMap((element) => this.#element(element, isBackward)) ?? [];
    if (others.length === 0) return own;
    const rest = this.#choice(others, isBackward);
    return [`fork,1,${own.length + 2}`, ...own, `jump,${rest.length + 1}`, ...rest];
  }

  #element(node: AST.Element, isBackward: boolean): string[] {
    if (node.type === 'Group') return this.#choice(node.alternatives, isBackward);
    if (node.type === 'Quantifier') return this.#repetition(node, isBackward);
    if (node.type === 'Assertion') return this.#assertion(node);
    if (node.type === 'CapturingGroup') {
      const slot = 2 * this.#number(node);
      const [before, after] = isBackward ? [slot + 1, slot] : [slot, slot + 1];
      return [`save,${before}`, ...this.#choice(node.alternatives, isBackward), `save,${after}`];
    }
    if (node.type !== 'Backreference') return [[isBackward ? 'behind' : 'set', ...this.#ranges(node)].join(',')];
    if (isBackward || this.flags.includes('i') || node.ambiguous)
      throw new UnsupportedRegex('a backreference that ignores case or looks behind');
    return [`again,${this.#number(node.resolved)}`];
  }

  #assertion(node: AST.Assertion): string[] {
    if (node.kind === 'word') return [`edge,${Number(!node.negate)}`];
    if (!('alternatives' in node))
      return [`${node.kind === 'start' ? 'start' : 'finish'},${Number(this.flags.includes('m'))}`];
    const inner = this.#choice(node.alternatives, node.kind === 'lookbehind');
    return [`look,${inner.length + 2},${Number(!node.negate)}`, ...inner, 'end'];
  }

  /** Each round forgets the groups of the last, and one that is not required must move on. */
  #repetition({ element, min, max, greedy }: AST.Quantifier, isBackward: boolean): string[] {
    const slots = groupsIn(element).map((group) => 2 * this.#number(group));
    const clear = slots.length > 0 ? [`clear,${slots[0]},${Math.max(...slots) + 1}`] : [];
    const round = [...clear, ...this.#element(element, isBackward)];
    const mark = this.#slots++;
    const optional = /^Character/.test(element.type) ? round : [`save,${mark}`, ...round, `moved,${mark}`];
    const isEndless = max === Number.POSITIVE_INFINITY;
    if ((isEndless ? min + 1 : max) * (optional.length + 1) > MOST_INSTRUCTIONS)
      throw new UnsupportedRegex('so many repetitions');
    const fork = (skip: number): string => (greedy ? `fork,1,${skip}` : `fork,${skip},1`);
    const rest = isEndless
      ? [fork(optional.length + 2), ...optional, `jump,${-optional.length - 1}`]
      : Array.from({ length: max - min }, (_, done) => [fork((max - min - done) * (optional.length + 1)), ...optional]);
    return [...Array.from({ length: min }, () => round), ...rest].flat();
  }

  #number(group: AST.CapturingGroup): number {
    return this.#groups.indexOf(group) + 1;
  }

  /** The code units that one character matches, found by asking JavaScript itself. */
  #ranges(node: AST.Element): number[] {
    if (node.type === 'Character' && !this.flags.includes('i')) return [node.value, node.value];
    const source = node.type === 'Character' ? `\\u${node.value.toString(16).padStart(4, '0')}` : node.raw;
    const runs = everyUnit().matchAll(new RegExp(`(?:${source})+`, `g${this.flags.replace(/[^is]/g, '')}`));
    return [...runs].flatMap(({ index, 0: run }) => [index, index + run.length - 1]);
  }
}

function groupsIn(node: AST.Node): AST.CapturingGroup[] {
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(node, { onCapturingGroupEnter: (group) => groups.push(group) });
  return groups;
}

const everyUnit = (): string =>
  Buffer.from(Uint16Array.from({ length: 0x10000 }, (_, unit) => unit).buffer).toString('utf16le');
