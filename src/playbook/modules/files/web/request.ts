// Requests that the host makes.

import { textOf } from '../../../../values/bytes.ts';
import { Missing, RunError } from '../../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../../definition.ts';
import { resolvedLocation } from './location.ts';
import requestScript from './request.sh';
import { curlSettings, headersIn, isPlain, secondsToWait, type WebRequest } from './settings.ts';

const MOST_REDIRECTS = 10;

export interface WebAnswer {
  /** The last one that was asked for. */
  url: string;
  /** -1 if there was no answer, and null for a file or FTP. */
  status: number | null;
  /** Its words, or why there was no answer. */
  reason: string;
  /** With their names in lower case. */
  headers: [name: string, value: string][];
  body: Buffer;
  cookies: Map<string, string>;
}

export interface WebHandling {
  /** The file on the host that gets the body. */
  saved?: string;
  /** Only a body that came with success matters, so wget will do for a host without curl. */
  isDownload?: boolean;
  redirects?: 'all' | 'safe' | 'urllib2' | 'none';
}

export const headerOf = ({ headers }: WebAnswer, wanted: string): string | undefined =>
  headers.findLast(([name]) => name === wanted)?.[1];

/** Without the parts that may be secret. */
export const urlToShow = (url: string): string => url.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/s, '');

export async function sendRequest(
  host: ModuleHost,
  options: ModuleOptions,
  first: WebRequest,
  handling: WebHandling,
): Promise<WebAnswer> {
  if (!/^(https?|ftp|file):\/\//i.test(first.url))
    throw new RunError(`${urlToShow(first.url)} is not a URL`, 'start it with https://');
  let request = first;
  const cookies = new Map<string, string>();
  for (let redirects = 0; ; redirects++) {
    const answer = { ...(await exchange(host, options, request, handling)), cookies };
    for (const [header, value] of answer.headers) {
      const [, name, content = ''] = (header === 'set-cookie' && /^([^=;]+)=([^;]*)/.exec(value)) || [];
      if (name) cookies.set(name, content);
    }
    const next = redirects < MOST_REDIRECTS && redirected(request, answer, options, handling.redirects ?? 'urllib2');
    if (!next) return answer;
    request = next;
  }
}

export const cookieText = (cookies: Map<string, string>): string =>
  [...cookies].map((pair) => pair.join('=')).join('; ');

function redirected(
  request: WebRequest,
  answer: WebAnswer,
  options: ModuleOptions,
  policy: WebHandling['redirects'],
): WebRequest | undefined {
  const location = headerOf(answer, 'location');
  const status = answer.status ?? 0;
  if (![301, 302, 303, 307, 308].includes(status) || !location || !resolvedLocation(location, request.url))
    return undefined;
  const keepsMethod = status >= 307;
  const isSafe = request.method === 'GET' || request.method === 'HEAD';
  const follows = {
    none: false,
    all: true,
    safe: isSafe,
    urllib2: isSafe || (request.method === 'POST' && !keepsMethod),
  };
  const target = new URL(location, request.url);
  if (!follows[policy ?? 'none'] || !['http:', 'https:', 'ftp:'].includes(target.protocol)) return undefined;

  const isElsewhere = request.isElsewhere || target.origin !== new URL(request.url).origin;
  const headers = new Map(request.headers);
  for (const name of options.texts('unredirected_headers') ?? []) headers.delete(name.toLowerCase());
  if (isElsewhere) headers.delete('cookie');
  else if (answer.cookies.size > 0) headers.set('cookie', ['Cookie', cookieText(answer.cookies)]);
  if (keepsMethod) return { ...request, url: target.href, headers, isElsewhere };
  headers.delete('content-type');
  const method = isSafe || (status === 301 && request.method !== 'POST') ? request.method : 'GET';
  return { url: target.href, method, headers, isElsewhere };
}

async function exchange(
  host: ModuleHost,
  options: ModuleOptions,
  request: WebRequest,
  { saved = '', isDownload }: WebHandling,
): Promise<Omit<WebAnswer, 'cookies'>> {
  const { url } = request;
  const values = {
    settings: curlSettings(request, options),
    saved,
    plain_url: isDownload && isPlain(options) ? url : '',
    timeout: secondsToWait(options),
  };
  const { exitCode, stdout, stderr } = await host.run({
    program: { code: requestScript },
    values,
    stdin: request.body,
  });
  if (exitCode !== 0) {
    const cause = textOf(stderr).trim().split('\n').at(-1) ?? '';
    const reason = cause.replace(/^curl: \(\d+\) /, '').replace(/\w+:\/\/\S+/g, urlToShow);
    return { url, status: -1, reason, headers: [], body: Buffer.alloc(0) };
  }
  const end = stdout.indexOf(0);
  // A proxy's answer, and a demand to log in, come before the one that counts.
  const [statusLine = '', ...lines] =
    textOf(stdout.subarray(0, end))
      .trim()
      .split(/\r?\n\r?\n/)
      .at(-1)
      ?.split(/\r?\n/) ?? [];
  const [, code, reason = ''] = /^HTTP\/\S+ (\d+) ?(.*)/.exec(statusLine) ?? [];
  const headers = lines.flatMap((line): WebAnswer['headers'] => {
    const [, name, value = ''] = /^([^:\s]+):\s*(.*)/.exec(line) ?? [];
    return name ? [[name.toLowerCase(), value.trim()]] : [];
  });
  return { url, status: code ? Number(code) : null, reason, headers, body: stdout.subarray(end + 1) };
}

export const hasSucceeded = ({ status }: WebAnswer): boolean => status === null || (status >= 200 && status < 300);

/** As a result's `msg`. Playbooks look for these words. */
export function outcomeOf(answer: WebAnswer): string {
  if (answer.status === -1) return `Request failed: ${answer.reason}`;
  if (hasSucceeded(answer)) return `OK (${headerOf(answer, 'content-length') ?? 'unknown'} bytes)`;
  return `HTTP Error ${answer.status}: ${answer.reason}`;
}

/** Gives the body, or with `saved` leaves it in that file. It throws unless that works. */
export async function fetchText(
  host: ModuleHost,
  options: ModuleOptions,
  url: string,
  saved?: string,
): Promise<string> {
  const answer = await sendRequest(
    host,
    options,
    { url, method: 'GET', headers: headersIn(options) },
    { saved, isDownload: true },
  );
  if (hasSucceeded(answer)) return textOf(answer.body);
  throw new Missing(`cannot download ${urlToShow(url)}: ${outcomeOf(answer)}`);
}

/** The name that a body gets in a folder: the server's, or else the last part of the URL. */
export function fileNameOf(answer: WebAnswer): string {
  const [, quoted, bare] =
    /\bfilename=(?:"([^"]*)"|([^;]*))/i.exec(headerOf(answer, 'content-disposition') ?? '') ?? [];
  const name = (quoted ?? bare ?? urlToShow(answer.url).replace(/^\w+:\/\/[^/]*/, '')).split('/').at(-1) ?? '';
  return /^\.{0,2}$/.test(name) ? 'index.html' : name;
}
