import { readArithmetic } from './expansions.ts';
import { CommandGrammar } from './grammar.ts';
import { type HereDocument, noteEndless, readBody, readDelimiter } from './here-documents.ts';
import type { ShellScanner } from './scanner.ts';
import { type SimpleCommand, spelling } from './syntax.ts';
import { ASSIGNMENT, markArgument, readConditional, readWord, seesWord, skipBlanks } from './words.ts';

const KEYWORD = /(?:if|then|elif|else|fi|while|until|do|done|case|esac|function|time|\[\[|[!{}])(?![^\s;&|()<>])/y;
const REDIRECTION = /\d*(?:<<<|<<-?|>>|<>|>\||[<>]&|[<>](?!\())|&>>?/y;
const OPERATOR = /;;&?|;&|&&|\|\||\|&|[;&|]/y;
const LOOPS_OVER_WORDS = /^(?:for|select)$/;
const DECLARES = /^(?:export|readonly|local|declare|typeset)$/;

/** Only where an item would start is `esac` the end of the `case`; further on it is a pattern. */
type CaseHead = 'case-subject' | 'case-item' | 'case-pattern';

type Enclosure = 'script' | 'substitution' | 'backticks';

/** Reads to the end of the text, or past the `)` of a substitution. Faulty code is read as far as it makes sense. */
export function readCommands(scanner: ShellScanner, enclosure: Enclosure): void {
  new CommandReader(scanner, enclosure).read();
}

class CommandReader {
  /** What decides the meaning of a `)`. */
  readonly #open: ('subshell' | CaseHead | 'case-body')[] = [];
  #pending: HereDocument[] = [];
  #current: SimpleCommand | undefined;
  #previous: SimpleCommand | undefined;
  #inCondition = false;
  readonly #grammar: CommandGrammar;

  constructor(
    private readonly scanner: ShellScanner,
    private readonly enclosure: Enclosure,
  ) {
    this.#grammar = new CommandGrammar(scanner);
  }

  read(): void {
    const { scanner } = this;
    const start = scanner.position;
    for (skipBlanks(scanner); !scanner.done; skipBlanks(scanner)) {
      const innermost = this.#open.at(-1);
      if (scanner.take('\n')) this.#endLine();
      else if (innermost && innermost !== 'subshell' && innermost !== 'case-body') this.#readCaseHead(innermost);
      else if (!scanner.take(')')) this.#readToken();
      else if (innermost !== 'subshell' && this.enclosure === 'substitution') {
        this.#grammar.end();
        return;
      } else {
        if (innermost === 'subshell') this.#open.pop();
        this.#grammar.keyword(')');
        this.#endList();
      }
    }
    for (const document of this.#pending) noteEndless(scanner, document);
    this.#grammar.end();
    if (this.enclosure === 'substitution') scanner.noteFault(start - 1, '(', ')');
  }

  #readToken(): void {
    const { scanner } = this;
    const redirection = scanner.take(REDIRECTION);
    const operator = redirection ? undefined : scanner.take(OPERATOR);
    if (redirection) this.#readRedirection(redirection.replace(/^\d+/, ''));
    else if (operator) {
      this.#grammar.operator(operator);
      this.#endCommand(operator);
    } else if (scanner.seesArithmetic()) {
      readArithmetic(scanner, '(', ')');
      this.#grammar.compoundCommand();
      // `for ((…)) do` needs no `;`.
      if (spelling(this.#current?.words[0]) === 'for') this.#endCommand(';');
    } else if (scanner.take(/\([ \t]*\)/y)) {
      this.#grammar.functionHead(')');
      this.#endCommand('(');
      this.#endList();
    } else if (scanner.take('(')) {
      this.#open.push('subshell');
      this.#grammar.keyword('(');
      this.#endCommand('(');
    } else {
      // `for name do` needs no `;`.
      const words = this.#current?.words;
      const mayBeKeyword = !words || (words.length === 2 && LOOPS_OVER_WORDS.test(spelling(words[0])));
      const keyword = mayBeKeyword ? scanner.take(KEYWORD) : undefined;
      if (keyword) this.#readAfterKeyword(keyword);
      else this.#readWord();
    }
  }

  #readWord(): void {
    const start = this.scanner.position;
    const mayOpenLoop = !this.#current;
    const command = this.#command();
    const isFirst = command.words.length === 0;
    const mayAssign = isFirst || DECLARES.test(spelling(command.words[0]));
    const word = readWord(this.scanner, mayAssign && !this.scanner.sees('['));
    const written = this.scanner.text.slice(start, this.scanner.position);
    if (mayOpenLoop && LOOPS_OVER_WORDS.test(written)) this.#grammar.keyword(written);
    this.#grammar.word(start);
    const [head] = word.parts;
    const assigns = mayAssign && head && 'text' in head && !head.quoted && ASSIGNMENT.test(head.text);
    if (!assigns) markArgument(word);
    (assigns && isFirst ? command.assignments : command.words).push(word);
  }

  #readAfterKeyword(keyword: string): void {
    this.#grammar.keyword(keyword);
    if (/^(?:then|elif|else|fi|do|done|esac|\})$/.test(keyword)) this.#endList();
    if (/^(?:if|elif|while|until|then|do)$/.test(keyword)) this.#inCondition = keyword !== 'then' && keyword !== 'do';
    if (keyword === 'case') this.#open.push('case-subject');
    if (keyword === 'esac' && this.#open.at(-1) === 'case-body') this.#open.pop();
    if (keyword === '[[') {
      readConditional(this.scanner);
      this.#grammar.compoundCommand();
    }
    if (keyword === 'function') this.scanner.take(/[ \t]+[\w:.-]+/y);
  }

  #readCaseHead(state: CaseHead): void {
    const { scanner } = this;
    const last = this.#open.length - 1;
    if (state === 'case-subject' && scanner.take(/in(?![^\s(])/y)) this.#open[last] = 'case-item';
    else if (state === 'case-item' && scanner.take(/esac(?![^\s;&|)<>])/y)) {
      this.#open.pop();
      this.#grammar.keyword('esac');
    } else if (state === 'case-item') this.#open[last] = 'case-pattern';
    else if (scanner.take(')')) this.#open[last] = 'case-body';
    else if (seesWord(scanner)) readWord(scanner);
    else scanner.position++;
  }

  #readRedirection(operator: string): void {
    const { scanner } = this;
    const command = this.#command();
    const start = scanner.position - operator.length;
    if (/<<<|^&>/.test(operator)) scanner.noteBashForm(operator);
    this.#grammar.redirection();
    skipBlanks(scanner);
    if (!seesWord(scanner)) scanner.noteFault(start, operator, 'word');
    if (operator === '<<' || operator === '<<-') {
      this.#pending.push(readDelimiter(this.scanner, command, operator === '<<-'));
      return;
    }
    const target = readWord(this.scanner);
    if (operator === '<<<') command.input.push(target.parts);
    else if (/>\|?$/.test(operator) && !spelling(target).startsWith('/dev/')) command.writesFile = true;
  }

  #command(): SimpleCommand {
    if (this.#current) return this.#current;
    const isTestedOrSubstituted = this.#inCondition || this.enclosure !== 'script';
    this.#current = {
      assignments: [],
      words: [],
      input: [],
      writesFile: false,
      operator: '',
      isTestedOrSubstituted,
    };
    if (this.#previous) this.#previous.next = this.#current;
    this.scanner.syntax.commands.push(this.#current);
    return this.#current;
  }

  #endCommand(operator: string): void {
    if (this.#current) {
      this.#current.operator = operator;
      this.#previous = this.#current;
    }
    this.#current = undefined;
    if (/^;[;&]/.test(operator) && this.#open.at(-1) === 'case-body') {
      this.#open[this.#open.length - 1] = 'case-item';
      this.#endList();
    }
  }

  #endList(): void {
    this.#current = undefined;
    this.#previous = undefined;
  }

  #endLine(): void {
    this.#grammar.newline();
    this.#endCommand('\n');
    for (const document of this.#pending) {
      readBody(this.scanner, document, this.enclosure === 'substitution');
      this.scanner.take('\n');
    }
    this.#pending = [];
  }
}
