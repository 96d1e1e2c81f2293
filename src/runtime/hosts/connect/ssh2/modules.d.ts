// ssh2's own index also loads its server, its key generator, and Node's http, https and tls.
declare module 'ssh2/lib/client.js' {
  export { Client as default } from 'ssh2';
}

declare module 'ssh2/lib/agent.js' {
  export const BaseAgent: new () => import('ssh2').BaseAgent;
}

declare module 'ssh2/lib/protocol/keyParser.js' {
  export const parseKey: typeof import('ssh2').utils.parseKey;
}

declare module 'ssh2/lib/protocol/utils.js' {
  export function convertSignature(signature: Buffer, keyType: string): Buffer;
}

declare module 'ssh2/lib/protocol/constants.js' {
  const constants: Record<`${'DEFAULT' | 'SUPPORTED'}_${'KEX' | 'CIPHER' | 'MAC'}`, string[]>;
  export default constants;
}
