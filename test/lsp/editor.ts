import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { startLanguageClient } from '../support/language-client.ts';
import { dedent, project, SCC } from '../support/project.ts';

/** Marks the cursor in a text. */
const CURSOR = '‸';

/** A server on a project with these files. Options: `args`, `env`, `capabilities`, `hasFolder`. */
export async function editor(files = {}, { args = [], env = {}, capabilities, hasFolder = true } = {}) {
  const p = project(files);
  const client = await startLanguageClient([process.execPath, SCC, 'lsp', ...args], {
    folder: hasFolder ? p.dir : undefined,
    env: { PATH: process.env.PATH, HOME: p.home, ...env },
    capabilities,
  });
  onTestFinished(() => {
    client.child.kill('SIGKILL');
    expect(client.logged).toEqual([]);
  });
  const uri = (name) => pathToFileURL(p.path(name)).href;
  const texts = new Map();
  const put = (name, text = p.read(name)) => {
    texts.set(name, dedent(text));
    return client.put(uri(name), dedent(text));
  };
  const request = (method, name, params) =>
    client.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...params });
  const documentOf = (name) => TextDocument.create(uri(name), '', 0, texts.get(name) ?? p.read(name));
  const ask = async (method, name, marked) => {
    const text = dedent(marked);
    await put(name, text.replace(CURSOR, ''));
    return request(method, name, { position: documentOf(name).positionAt(text.indexOf(CURSOR)) });
  };
  /** Each as its code and the text that it marks. */
  const marks = (name) =>
    (client.published.get(uri(name))?.diagnostics ?? []).map(
      ({ code, range }) => `${code} ${documentOf(name).getText(range)}`,
    );
  return {
    ...client,
    p,
    uri,
    put,
    request,
    marks,
    /** Waits until a file has these marks. Those of other files may come just after the edited one's. */
    shows: (name, wanted) => expect.poll(() => marks(name), { timeout: 10_000 }).toEqual(wanted),
    offers: async (name, marked) => (await ask('completion', name, marked)).map(({ label }) => label),
    /** The text once this completion has been taken. */
    async completed(name, marked, label) {
      const item = (await ask('completion', name, marked)).find((each) => each.label === label);
      return item && TextDocument.applyEdits(documentOf(name), [item.textEdit]);
    },
    hover: async (name, marked) => (await ask('hover', name, marked))?.contents.value,
    /** Each as its file, its line and the text that it marks. */
    definitions: async (name, marked) =>
      (await ask('definition', name, marked)).map((location) => {
        const target = relative(p.dir, fileURLToPath(location.uri));
        return `${target}:${location.range.start.line + 1} ${documentOf(target).getText(location.range)}`.trim();
      }),
    /** The text after each quick fix that is offered for it. */
    async fixed(name, text) {
      const diagnostics = await put(name, text);
      const range = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
      const actions = await request('codeAction', name, { range, context: { diagnostics } });
      return actions.map(({ edit }) => TextDocument.applyEdits(documentOf(name), edit.changes[uri(name)]));
    },
  };
}
