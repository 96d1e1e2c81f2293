import look from '#host/playbook/packages-look.sh';
import type { ModuleHost } from '../definition.ts';
import { linesOf, outputOf } from '../system/look.ts';

/** The lines that one function of packages-look.sh prints. */
export async function askPackages(host: ModuleHost, question: string, subject = ''): Promise<string[]> {
  const values = { __scc_question: question, __scc_subject: subject };
  return linesOf(await outputOf(host, subject || 'the packages', { program: { look }, values }));
}
