/** A boolean formula, as a node of a binary decision diagram: equal formulas are the same number. */
export type Formula = number;

export const NEVER: Formula = 0;
export const ALWAYS: Formula = 1;

/** The work that one operation may take. Past it the answer is a new unknown: less is proved, but nothing wrongly. */
const BUDGET = 1500;

const MOST_ANSWERS = 200_000;

interface DiagramNode {
  /** Newer unknowns are nearer the top, so that adding one to a long formula takes one step. */
  rank: number;
  yes: Formula;
  no: Formula;
}

const LEAF: DiagramNode = { rank: 0, yes: NEVER, no: NEVER };

export class Logic {
  readonly #nodes: DiagramNode[] = [LEAF, LEAF];
  readonly #byParts = new Map<string, Formula>();
  readonly #answers = new Map<string, Formula>();
  #ranks = 0;
  #work = 0;

  unknown(): Formula {
    return this.#make(++this.#ranks, ALWAYS, NEVER);
  }

  and(a: Formula, b: Formula): Formula {
    return this.choose(a, b, NEVER);
  }

  or(a: Formula, b: Formula): Formula {
    return this.choose(a, ALWAYS, b);
  }

  not(a: Formula): Formula {
    return this.choose(a, NEVER, ALWAYS);
  }

  /** `a` and not `b`. */
  unless(a: Formula, b: Formula): Formula {
    return this.choose(b, NEVER, a);
  }

  choose(test: Formula, yes: Formula, no: Formula): Formula {
    this.#work = 0;
    if (this.#answers.size > MOST_ANSWERS) this.#answers.clear();
    return this.#choose(test, yes, no) ?? this.unknown();
  }

  /** Enough unknowns to be the binary digits of any number up to `highest`, lowest bit first. */
  bits(highest: number): Formula[] {
    return Array.from({ length: 32 - Math.clz32(highest) }, () => this.unknown());
  }

  atLeast(bits: Formula[], bound: number): Formula {
    return bits.reduce((low, bit, place) => ((bound >> place) & 1 ? this.and(bit, low) : this.or(bit, low)), ALWAYS);
  }

  /** The paths on which `members[n]` is true, where `bits` are the digits of `n`. */
  among(bits: Formula[], members: boolean[], width = bits.length, start = 0): Formula {
    const top = bits[width - 1];
    if (top === undefined || start >= members.length) return members[start] ? ALWAYS : NEVER;
    const half = (offset: number): Formula => this.among(bits, members, width - 1, offset);
    return this.choose(top, half(start + 2 ** (width - 1)), half(start));
  }

  /** The unknowns that a formula depends on; of a huge one, the newest. */
  unknownsOf(formula: Formula): Set<number> {
    const ranks = new Set<number>();
    const seen = new Set([formula]);
    for (const next of seen) {
      const node = this.#node(next);
      if (node === LEAF) continue;
      ranks.add(node.rank);
      if (seen.size < 200) seen.add(node.yes).add(node.no);
    }
    return ranks;
  }

  #choose(test: Formula, ifYes: Formula, ifNo: Formula): Formula | undefined {
    const yes = ifYes === test ? ALWAYS : ifYes;
    const no = ifNo === test ? NEVER : ifNo;
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if (yes === ALWAYS && no === NEVER) return test;
    const key = `${test} ${yes} ${no}`;
    const known = this.#answers.get(key);
    if (known !== undefined || ++this.#work > BUDGET) return known;

    const rank = Math.max(this.#node(test).rank, this.#node(yes).rank, this.#node(no).rank);
    const side = (branch: 'yes' | 'no'): Formula | undefined => {
      const under = (formula: Formula): Formula =>
        this.#node(formula).rank === rank ? this.#node(formula)[branch] : formula;
      return this.#choose(under(test), under(yes), under(no));
    };
    const [high, low] = [side('yes'), side('no')];
    if (high === undefined || low === undefined) return undefined;
    const answer = high === low ? high : this.#make(rank, high, low);
    this.#answers.set(key, answer);
    return answer;
  }

  #node(formula: Formula): DiagramNode {
    return this.#nodes[formula] ?? LEAF;
  }

  #make(rank: number, yes: Formula, no: Formula): Formula {
    const key = `${rank} ${yes} ${no}`;
    const formula = this.#byParts.get(key) ?? this.#nodes.push({ rank, yes, no }) - 1;
    this.#byParts.set(key, formula);
    return formula;
  }
}
