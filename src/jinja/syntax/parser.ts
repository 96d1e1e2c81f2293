import { mistake } from '../errors.ts';
import { JINJA_LIMITS } from '../limits.ts';
import { readAtom, readGiven } from './atoms.ts';
import { Tokens } from './tokens.ts';
import type { JinjaTree, SourceLanguage } from './tree.ts';

/** From the loosest to the tightest, below the comparisons. */
const LEVELS: Record<SourceLanguage, string[][]> = {
  python: [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '//', '%']],
  jinja: [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']],
};
const KEYWORDS = ['if', 'else', 'and', 'or', 'not', 'in', 'is', 'for'];

/** One parser for both languages: the libraries on offer each read one of them, into trees with little in common. */
export class ExpressionParser {
  constructor(
    readonly tokens: Tokens,
    readonly language: SourceLanguage,
  ) {}

  #operations = 0;

  /** Takes an operator. Each makes the tree deeper, and every walk over it must stay within the stack. */
  #takeOperator(...texts: string[]): string | undefined {
    const operator = this.tokens.take(...texts);
    if (operator && ++this.#operations > JINJA_LIMITS.operations)
      mistake(`this expression has more than ${JINJA_LIMITS.operations} operators`, 'split it into several');
    return operator;
  }

  /** An expression, or several with commas between as a tuple. */
  whole(): JinjaTree {
    const items = [this.expression()];
    while (this.tokens.take(',')) items.push(this.expression());
    if (this.tokens.peek().is !== 'end') this.tokens.failExpecting('an operator');
    return items.length > 1 ? { is: 'tuple', items } : (items[0] as JinjaTree);
  }

  expression(): JinjaTree {
    const { tokens } = this;
    if (this.language === 'python' && this.#takeOperator('lambda')) {
      const names = tokens.names();
      tokens.expect(':');
      return { is: 'lambda', names, body: this.expression() };
    }
    const yes = this.disjunction();
    if (!this.#takeOperator('if')) return yes;
    const test = this.disjunction();
    if (this.language === 'python' && !tokens.sees('else')) tokens.failExpecting('`else`');
    return { is: 'choice', test, yes, no: tokens.take('else') ? this.expression() : undefined };
  }

  disjunction(): JinjaTree {
    return this.#chain(['or'], () => this.#chain(['and'], () => this.#negation()));
  }

  #chain(operators: string[], operand: () => JinjaTree): JinjaTree {
    let left = operand();
    for (let operator = this.#takeOperator(...operators); operator; operator = this.#takeOperator(...operators))
      left = { is: 'binary', operator, left, right: operand() };
    return left;
  }

  #negation(): JinjaTree {
    return this.#takeOperator('not') ? not(this.#negation()) : this.#comparison();
  }

  /** `a < b < c` is `a < b and b < c`. */
  #comparison(): JinjaTree {
    const { tokens } = this;
    const take = (): string | undefined => this.#takeOperator('==', '!=', '<', '<=', '>', '>=', 'in', 'not', 'is');
    const links: JinjaTree[] = [];
    let left = this.#level(0);
    for (let word = take(); word; word = take()) {
      if (word === 'not') tokens.expect('in');
      const isNegated = word === 'not' || (word === 'is' && tokens.take('not'));
      const link = { is: 'binary', operator: word === 'not' ? 'in' : word, left, right: this.#level(0) } as const;
      links.push(isNegated ? not(link) : link);
      left = link.right;
    }
    return links.length === 0
      ? left
      : links.reduce((all, right) => ({ is: 'binary', operator: 'and', left: all, right }));
  }

  #level(index: number): JinjaTree {
    const operators = LEVELS[this.language][index];
    if (operators) return this.#chain(operators, () => this.#level(index + 1));
    return this.language === 'jinja' ? this.filtered(this.#signed()) : this.#signed();
  }

  #signed(): JinjaTree {
    const operator = this.#takeOperator('-', '+');
    if (operator) return { is: 'unary', operator, of: this.#signed() };
    const left = this.#accessed(readAtom(this));
    const isPower = this.language === 'python' && this.#takeOperator('**');
    return isPower ? { is: 'binary', operator: '**', left, right: this.#signed() } : left;
  }

  #accessed(of: JinjaTree): JinjaTree {
    const { tokens } = this;
    const mark = this.#takeOperator('.', '[', '(');
    if (!mark) return of;
    if (mark === '(') return this.#accessed({ is: 'call', of, ...readGiven(this) });
    if (mark === '[') return this.#accessed(this.#subscript(of));
    if (tokens.peek().is !== 'number') return this.#accessed({ is: 'attribute', of, name: tokens.name() });
    const texts = tokens.next().text.split('.');
    return this.#accessed(
      texts.reduce<JinjaTree>((tree, text) => ({ is: 'index', of: tree, key: { is: 'number', text } }), of),
    );
  }

  #subscript(of: JinjaTree): JinjaTree {
    const { tokens } = this;
    const bounds: (JinjaTree | undefined)[] = [];
    do bounds.push(tokens.sees(':', ']') ? undefined : this.expression());
    while (bounds.length < 3 && tokens.take(':'));
    const key = bounds.length === 1 && (bounds[0] ?? tokens.failExpecting('an index'));
    tokens.expect(']');
    return key ? { is: 'index', of, key } : { is: 'slice', of, bounds };
  }

  /** The filters and tests that follow a value. `{% filter %}` has no `|` before its first, and gives that as `mark`. */
  filtered(of: JinjaTree, mark = this.#takeOperator('|', 'is')): JinjaTree {
    const { tokens } = this;
    if (!mark) return of;
    const isNegated = mark === 'is' && tokens.take('not');
    let name = tokens.name();
    while (tokens.take('.')) name += `.${tokens.name()}`;
    const { is } = tokens.peek();
    const hasOperand =
      mark === 'is' && (tokens.sees('[') || (!['mark', 'end'].includes(is) && !tokens.sees(...KEYWORDS)));
    const given = tokens.take('(')
      ? readGiven(this)
      : { args: hasOperand ? [this.#accessed(readAtom(this))] : [], named: new Map() };
    const tree: JinjaTree = { is: mark === 'is' ? 'test' : 'filter', of, name, ...given };
    return this.filtered(isNegated ? not(tree) : tree);
  }
}

const not = (of: JinjaTree): JinjaTree => ({ is: 'unary', operator: 'not', of });

export const parse = (source: string, language: SourceLanguage): JinjaTree =>
  new ExpressionParser(new Tokens(source), language).whole();
