// How the modules for packages and the system ask a host something.
import { setTimeout } from 'node:timers/promises';
import systemLook from '#host/playbook/system-look.sh';
import { textOf } from '../../../values/bytes.ts';
import { Missing } from '../../../values/errors.ts';
import type { ModuleHost, ModuleJob } from '../definition.ts';
import { oldText } from '../files/edits/editing.ts';
import { lookAt } from '../files/looks/path.ts';

/** What a job prints. A check that has left a change unmade puts its failure down to that. */
export async function outputOf(host: ModuleHost, what: string, job: ModuleJob): Promise<string> {
  const { exitCode, stdout, stderr } = await host.run(job);
  if (exitCode === 0) return textOf(stdout);
  throw new Missing(`cannot look at ${what}: ${linesOf(textOf(stderr)).at(-1) ?? `exit code ${exitCode}`}`);
}

/** Runs one function of system-look.sh. */
export const askSystem = (host: ModuleHost, question: string, subject = '', detail = ''): Promise<string> =>
  outputOf(host, subject || `the ${question.replaceAll('_', ' ')}`, {
    program: { look: systemLook },
    values: { __scc_question: question, __scc_subject: subject, __scc_detail: detail },
  });

/** Undefined for a file that is missing. In a check it has the edits of earlier tasks. */
export const currentText = async (host: ModuleHost, path: string): Promise<string | undefined> =>
  oldText(host, await lookAt(host, path));

/** The newline at the end makes no further line. */
export const linesOf = (text: string): string[] => (text === '' ? [] : text.replace(/\n$/, '').split('\n'));

export const textOfLines = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

export const waitSeconds = ({ signal }: ModuleHost, seconds: number): Promise<void> =>
  setTimeout(Math.max(0, seconds) * 1000, undefined, { signal });
