import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { jsonIn } from '../../../values/json.ts';
import type { Table } from '../../../values/value.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { WRITING_OPERATIONS } from './changes/writing.ts';
import { expectAtMostOne } from './edits/editing.ts';
import { putInPlace } from './get_url.ts';
import { contentOf, hostPath, inFolder, lookAt, pathFields } from './looks/path.ts';
import { bodyIn, CONTENT_TYPES } from './web/body.ts';
import { withPrivateFolder } from './web/folder.ts';
import { resolvedLocation } from './web/location.ts';
import {
  cookieText,
  fileNameOf,
  headerOf,
  outcomeOf,
  sendRequest,
  type WebAnswer,
  type WebHandling,
} from './web/request.ts';
import { headersIn, REQUEST_OPTIONS, REQUESTS_LACKING } from './web/settings.ts';

const REDIRECTS: Record<string, WebHandling['redirects']> = {
  all: 'all',
  yes: 'all',
  none: 'none',
  no: 'none',
  safe: 'safe',
  urllib2: 'urllib2',
};

export const uri: PlayModule = {
  options: {
    ...REQUEST_OPTIONS,
    url_username: { type: 'text', aliases: ['user'] },
    method: { type: 'text', default: 'GET' },
    body: { type: 'raw' },
    body_format: { type: 'text', choices: ['raw', 'json', 'form-urlencoded', 'form-multipart'], default: 'raw' },
    src: { type: 'path', localFileIn: 'files' },
    remote_src: { type: 'boolean', default: false },
    dest: { type: 'path' },
    return_content: { type: 'boolean', default: false },
    status_code: { type: 'list', default: [200n] },
    follow_redirects: { type: 'text', choices: Object.keys(REDIRECTS), default: 'safe' },
    timeout: { type: 'integer', default: 30n },
    creates: { type: 'path' },
    removes: { type: 'path' },
    ca_path: { type: 'path' },
    unix_socket: { type: 'path' },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, ...REQUESTS_LACKING },
  operations: WRITING_OPERATIONS,
  differs:
    'The host needs curl. There is no `form-multipart`. A redirect to another site gets no user, password or cookie.',

  async run(options, host) {
    if (host.isCheck) return host.passOver({ changed: false, msg: 'a check makes no request' });
    expectAtMostOne(options, 'body', 'src');
    const needless = await whyNeedless(host, options);
    if (needless) return { changed: false, stdout: needless };
    if (!options.all.has('dest')) return resultOf(options, await ask(host, options));
    const dest = await hostPath(options, 'dest', host);
    return withPrivateFolder(host, (folder) => askAndSave(host, options, dest, `${folder}/body`));
  },
};

async function whyNeedless(host: ModuleHost, options: ModuleOptions): Promise<string | undefined> {
  for (const name of ['creates', 'removes'].filter((each) => options.all.has(each))) {
    const path = await hostPath(options, name, host);
    const exists = (await lookAt(host, path)).followed !== undefined;
    if (exists === (name === 'creates')) return `skipped, since '${path}' ${exists ? 'exists' : 'does not exist'}`;
  }
  return undefined;
}

type TimedAnswer = WebAnswer & { elapsed: number };

async function ask(host: ModuleHost, options: ModuleOptions, saved?: string, since?: string): Promise<TimedAnswer> {
  const started = Date.now();
  const method = options.text('method')?.toUpperCase() ?? '';
  if (!/^[A-Z]+$/.test(method)) throw new RunError('`method` must be one word, such as GET or POST');
  const usual = { 'Content-Type': CONTENT_TYPES[options.text('body_format') ?? ''], 'If-Modified-Since': since };
  const request = {
    url: options.text('url') ?? '',
    method,
    headers: headersIn(options, usual),
    ...(await bodyIn(host, options)),
  };
  const redirects = REDIRECTS[options.text('follow_redirects') ?? ''];
  const answer = await sendRequest(host, options, request, { saved, redirects });
  const body = method === 'HEAD' ? Buffer.alloc(0) : answer.body;
  return { ...answer, body, elapsed: Math.floor((Date.now() - started) / 1000) };
}

async function askAndSave(
  host: ModuleHost,
  options: ModuleOptions,
  dest: string,
  saved: string,
): Promise<ModuleResult> {
  const { followed } = await lookAt(host, dest);
  const isFolder = followed?.kind === 'directory';
  const since =
    followed && !isFolder && !options.flag('force') ? new Date(followed.mtime * 1000).toUTCString() : undefined;
  const answer = await ask(host, options, saved, since);
  const body = options.flag('return_content') || isJson(answer) ? await contentOf(host, saved) : answer.body;
  const result = resultOf(options, { ...answer, body });
  const path = isFolder ? inFolder(dest, fileNameOf(answer)) : dest;
  const isNew = !result.failed && answer.status !== 304;
  if (isNew) await putInPlace(host, options, saved, path);
  return { ...result, changed: isNew, path, ...(await pathFields(host, path)) };
}

const isJson = (answer: WebAnswer): boolean =>
  /^[^/;]+\/(?:[^;]*\+)?(?:json|javascript)\s*(?:[;,]|$)/i.test(headerOf(answer, 'content-type') ?? '');

function resultOf(options: ModuleOptions, answer: TimedAnswer): ModuleResult {
  const { url, status, elapsed, cookies } = answer;
  const isLatin = /charset="?(iso-8859-1|latin-?1)\b/i.test(headerOf(answer, 'content-type') ?? '');
  const content = isLatin ? answer.body.toString('latin1') : textOf(answer.body);
  const expected = options.texts('status_code')?.map(Number) ?? [];
  const failed = !expected.includes(status ?? 200);
  const complaint = failed ? `Status code was ${status} and not [${expected.join(', ')}]: ` : '';
  return {
    ...headerFields(answer),
    changed: false,
    failed,
    msg: complaint + outcomeOf(answer),
    url,
    status: status ?? 200,
    redirected: url !== options.text('url'),
    elapsed,
    cookies: Object.fromEntries(cookies),
    cookies_string: cookieText(cookies),
    content: options.flag('return_content') ? content : undefined,
    json: isJson(answer) ? jsonIn(content) : undefined,
  };
}

/** The driver acts on these fields, so no server may set one. */
const RESERVED_FIELD = /^(?:_?ansible_|skipped$|rc$|results$|warnings$|__proto__$)/;

function headerFields({ headers, url }: WebAnswer): Table {
  const fields = new Map<string, string>();
  for (const [header, value] of headers) {
    const name = header.replaceAll('-', '_');
    const text = name === 'location' ? (resolvedLocation(value, url) ?? value) : value;
    if (!RESERVED_FIELD.test(name)) fields.set(name, fields.has(name) ? `${fields.get(name)}, ${text}` : text);
  }
  return Object.fromEntries(fields);
}
