import code from '#host/records/applied.sh';
import { askHost } from '../hosts/ask-host.ts';
import type { RecordPart } from './requests.ts';

/** Takes a key of `applied` from the host. `recorded` has the user on its first line, and then the key. */
export async function forgetRecordedKey(recorded: string, { machine, scenario, signal }: RecordPart): Promise<void> {
  const [user, ...lines] = recorded.replace(/\n$/, '').split('\n');
  const place = { __scc_scenario: scenario, __scc_host: machine.target.name };
  const values = { ...place, __scc_verb: 'forget', __scc_key: lines.join('\n') };
  const forgetAs = (sudo?: string) => askHost(machine, { name: 'applied', code }, { values, sudo, signal });
  const [answer] = await forgetAs(user || undefined);
  if (answer === 'homeless') await forgetAs('root');
}
