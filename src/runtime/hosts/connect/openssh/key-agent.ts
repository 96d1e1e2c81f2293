import { createServer, type Server } from 'node:net';
import { AGENT, agentMessage, HASH_FLAGS, type Identity, onAgentMessage } from '../login/agent.ts';
import { encode, type FieldReader, keyType } from '../login/encoding.ts';

/** An agent with one key, for a key that ssh cannot read as it is stored. No usable copy is ever written to disk. */
export function serveKey(path: string, identity: Identity): Server {
  return createServer((socket) => {
    socket.on('error', () => {});
    onAgentMessage(socket, async (type, body) => {
      socket.write(await reply(identity, type, body).catch(() => agentMessage(AGENT.failure)));
    });
  }).listen(path);
}

async function reply({ publicKey, sign }: Identity, type: number | undefined, body: FieldReader): Promise<Buffer> {
  if (type === AGENT.list) return agentMessage(AGENT.listed, encode(1, publicKey, 'scc'));
  if (type !== AGENT.sign) return agentMessage(AGENT.failure);
  const [, data, flags] = [body.bytes(), body.bytes(), body.number()];
  const hash = Object.keys(HASH_FLAGS).find((name) => HASH_FLAGS[name] === flags);
  const algorithm = hash ? `rsa-sha2-${hash.slice(3)}` : keyType(publicKey);
  return agentMessage(AGENT.signed, encode(encode(algorithm, await sign(data, hash))));
}
