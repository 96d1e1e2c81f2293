// A request, as curl's config file has it.
import { str } from '../../../../jinja/values/print.ts';
import { Dict } from '../../../../jinja/values/value.ts';
import { RunError } from '../../../../values/errors.ts';
import { isHttpToken } from '../../../../values/http-words.ts';
import type { ModuleOption, ModuleOptions } from '../../definition.ts';

export const REQUEST_OPTIONS: Record<string, ModuleOption> = {
  url: { type: 'text', isRequired: true },
  url_password: { type: 'text', aliases: ['password'], isSecret: true },
  force_basic_auth: { type: 'boolean', default: false },
  headers: { type: 'table' },
  unredirected_headers: { type: 'list' },
  http_agent: { type: 'text' },
  force: { type: 'boolean', default: false },
  validate_certs: { type: 'boolean', default: true },
  client_cert: { type: 'path' },
  client_key: { type: 'path' },
  ciphers: { type: 'list' },
  use_proxy: { type: 'boolean', default: true },
  use_netrc: { type: 'boolean', default: true },
  decompress: { type: 'boolean', default: true },
};

export const REQUESTS_LACKING = { use_gssapi: false };

export interface WebRequest {
  url: string;
  method: string;
  /** By their names in lower case. */
  headers: Map<string, [name: string, value: string]>;
  body?: Buffer;
  /** In place of `body`: a file on the host. */
  bodyPath?: string;
  /** A redirect has led to another site, which is not given the user and password. */
  isElsewhere?: boolean;
}

/** The task's own headers come after these, and replace them. */
export function headersIn(
  options: ModuleOptions,
  usual: Record<string, string | undefined> = {},
): WebRequest['headers'] {
  const given = options.all.get('headers');
  const pairs: [string, string | undefined][] = [
    ['User-Agent', options.text('http_agent') ?? 'ansible-httpget'],
    ['Accept-Encoding', 'identity'],
    ['Cache-Control', options.flag('force') ? 'no-cache' : undefined],
    ...Object.entries(usual),
    ...(given instanceof Dict ? given.entries() : []).map(([name, value]): [string, string] => [str(name), str(value)]),
  ];
  return new Map(pairs.flatMap(([name, value]) => (value === undefined ? [] : [[name.toLowerCase(), [name, value]]])));
}

function headerLine([name, value]: [string, string]): string {
  if (!isHttpToken(name)) throw new RunError(`"${name}" cannot be the name of a header`);
  if (/[\r\n\0]/.test(value)) throw new RunError(`the header ${name} holds a line break`);
  // To curl, a colon with nothing after it means no such header.
  return value === '' ? `${name};` : `${name}: ${value}`;
}

type CurlSetting = [name: string, value: string | boolean | undefined];

function methodSettings({ method, body, bodyPath }: WebRequest): CurlSetting[] {
  const hasBody = body !== undefined || bodyPath !== undefined;
  const isEmpty = !hasBody && ['POST', 'PUT', 'PATCH'].includes(method);
  return [
    method === 'HEAD' ? ['head', true] : ['request', method],
    ['data-binary', hasBody && `@${bodyPath ?? '-'}`],
    ['header', isEmpty && 'Content-Length: 0'],
  ];
}

function loginSettings({ url, isElsewhere }: WebRequest, options: ModuleOptions): CurlSetting[] {
  const user = options.text('url_username');
  if (isElsewhere || !user)
    return [['netrc-optional', options.flag('use_netrc') !== false && !/^\w+:\/\/[^/]*@/.test(url)]];
  return [
    ['user', `${user}:${options.text('url_password') ?? ''}`],
    ['anyauth', !options.flag('force_basic_auth')],
  ];
}

export const secondsToWait = (options: ModuleOptions): string => `${options.number('timeout') ?? 60}`;

export function curlSettings(request: WebRequest, options: ModuleOptions): string {
  const settings: CurlSetting[] = [
    ['url', request.url],
    ['proto', '=http,https,ftp,file'],
    ...methodSettings(request),
    ...loginSettings(request, options),
    ...[...request.headers.values()].map((header): CurlSetting => ['header', headerLine(header)]),
    // The limit is for each pause, and not for the whole transfer.
    ['connect-timeout', secondsToWait(options)],
    ['speed-time', secondsToWait(options)],
    ['speed-limit', '1'],
    ['compressed', options.flag('decompress')],
    ['insecure', options.flag('validate_certs') === false],
    ['noproxy', options.flag('use_proxy') === false && '*'],
    ['cacert', options.text('ca_path')],
    ['cert', options.text('client_cert')?.replace(/[:\\]/g, '\\$&')],
    ['key', options.text('client_key')],
    ['ciphers', options.texts('ciphers')?.join(':')],
    ['unix-socket', options.text('unix_socket')],
  ];
  const quoted = (text: string): string =>
    `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  return settings
    .flatMap(([name, value]) => (!value ? [] : value === true ? name : `${name} = ${quoted(value)}`))
    .join('\n');
}

const FOR_CURL_ALONE = ['url_username', 'headers', 'http_agent', 'client_cert', 'ciphers', 'ca_path', 'unix_socket'];

/** Whether wget, which gets only the URL, would make the same request. */
export const isPlain = (options: ModuleOptions): boolean =>
  !FOR_CURL_ALONE.some((name) => options.all.has(name)) &&
  options.flag('validate_certs') !== false &&
  options.flag('use_proxy') !== false;
