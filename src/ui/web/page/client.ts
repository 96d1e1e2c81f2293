import type { Api, ApiFault, Download } from '../api.ts';

const token = new URLSearchParams(location.search).get('token');

const GONE: ApiFault = {
  message: 'scc is not answering this page',
  help: 'if it was started again, open the new address that it printed',
};

/** Rejects with an ApiFault. */
export async function call<Name extends keyof Api>(
  name: Name,
  body: Parameters<Api[Name]>[0],
): Promise<ReturnType<Api[Name]>> {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const request = { method: 'POST', headers, body: JSON.stringify(body) };
  const [isOk, answer] = await fetch(`/api/${name}`, request)
    .then(async (response) => [response.ok, await response.json()])
    .catch(() => [false, GONE]);
  if (!isOk) throw answer;
  return answer;
}

export function save({ name, base64 }: Download): void {
  saveAs(
    name,
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
  );
}

export function saveAs(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A path from the folder that scc was started in, if it is inside it. */
export const pathFromCwd = (path: string, cwd: string): string =>
  path.startsWith(`${cwd}/`) ? path.slice(cwd.length + 1) : path;
