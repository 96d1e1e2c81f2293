import { SCC } from '../support/project.ts';

/** Starts `scc interpret --web` in a project. `api` gives a route's JSON, and `ended` the run once it is over. */
export async function serve(files, args = [], env = {}) {
  const scc = files.spawn([process.execPath, SCC, 'interpret', ...args, '--web'], { env });
  let printed = '';
  scc.child.stdout.on('data', (data) => {
    printed += data;
  });
  await scc.sees('?token=');
  const url = new URL(printed.split('\n')[0]);
  const token = url.searchParams.get('token');
  const api = async (route, body = {}) => {
    const request = { method: 'POST', headers: { authorization: `Bearer ${token}` }, body: JSON.stringify(body) };
    return (await fetch(`${url.origin}/api/${route}`, request)).json();
  };
  const once = async (holds) => {
    for (;;) {
      const progress = await api('progress');
      if (progress && holds(progress)) return progress;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  return { ...scc, url, token, api, once, ended: (id) => once(({ result, cursor }) => result && cursor.run === id) };
}
